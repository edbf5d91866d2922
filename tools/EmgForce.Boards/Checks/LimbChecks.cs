using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Models;

namespace EmgForce.Boards.Checks;

/// <summary>Whether the actuators can do what is asked of them, and can be stopped.</summary>
internal static class LimbChecks
{
    public static void Run(BoardDescription board, Findings findings)
    {
        LimbSetup limb = board.Setup.Limb;
        foreach ((string name, int count) in limb.Dofs.CountBy(dof => dof.Name, StringComparer.OrdinalIgnoreCase))
        {
            findings.RefuseIf(count > 1, $"{count} DoF are named {name}. Give each its own name.");
        }

        foreach ((string key, LimbSetup part) in Wiring.Kinds(limb))
        {
            CheckKind(key, part, findings);
            CheckStopping(part, board.Setup.Panel, findings);
        }

        findings.RefuseIf(limb.GripCurrentMa > 0 && limb.GripDof < 0,
            "limb.grip_current_ma limits no DoF. Name one in limb.grip.");
        if (limb.Second is { } second)
        {
            CheckMix(limb, second, findings);
        }

        if (limb.Kind != ActuatorKind.None && (board.Setup.Panel.ButtonPin == Pin.None || limb.GripDof < 0))
        {
            findings.Warnings.Add("The wearer cannot open the grip after a fault. Give both panel.button and limb.grip.");
        }
    }

    private static void CheckMix(LimbSetup limb, LimbSetup second, Findings findings)
    {
        findings.RefuseIf(limb.Dofs.Length > Model.MaxDofs,
            $"limb and limb.second have {limb.Dofs.Length} DoF together. Use at most {Model.MaxDofs}.");
        findings.RefuseIf(second.Kind == limb.Kind, "limb.second is of the same kind as limb. Move its DoF to limb.dofs.");
        findings.RefuseIf(second.Kind != limb.Kind && limb.Parts().All(part => part.Spec.Bus == ActuatorBus.Pins),
            "Servos and H-bridges need different PWM frequencies, and the processor's outputs share timers. Put the servos on a PCA9685.");
        findings.RefuseIf(limb.GripCurrentMa > 0 && limb.GripDof >= 0 && !limb.PartOf(limb.GripDof).Spec.LimitsCurrent,
            "limb.grip_current_ma is given, but the grip's kind of actuator cannot limit its current. Remove it.");
    }

    private static void CheckKind(string key, LimbSetup limb, Findings findings)
    {
        ActuatorSpec spec = limb.Spec;
        foreach ((string name, JointSetup joint) in Wiring.Joints(limb))
        {
            CheckLimits(name, joint, spec, findings);
        }

        // Outputs that are pins have their conflicts found with the other pins.
        if (spec.Bus != ActuatorBus.Pins)
        {
            foreach (IGrouping<int, string> output in Wiring.Joints(limb).GroupBy(j => j.Setup.Output, j => j.Name))
            {
                findings.RefuseIf(output.Count() > 1,
                    $"{spec.OutputName} {output.Key} is given to {string.Join(" and ", output)}. Give each its own.");
            }
        }

        int joints = Wiring.Joints(limb).Count();
        findings.RefuseIf(joints > spec.MostJoints,
            $"The limb has {joints} {spec.PluralName}, more than the driver can poll. Use at most {spec.MostJoints}.");
        if (limb.Uart is { } uart && spec.RefuseBaud(uart.Baud) is { } refusal)
        {
            findings.Refuse($"{key}.uart.baud is {uart.Baud}{refusal}");
        }
    }

    private static void CheckLimits(string name, JointSetup joint, ActuatorSpec spec, Findings findings)
    {
        (int low, int high) = (spec.LowestLimit(joint.Output), spec.HighestLimit(joint.Output));
        findings.RefuseIf(joint.Min < low || joint.Max > high,
            $"The limits of {name}, {joint.Min} to {joint.Max}, are past the actuator's. Keep within {low} to {high} {spec.Unit}.");
        findings.RefuseIf(joint.Min >= low && joint.Max <= high && joint.Max - joint.Min > spec.WidestSpan,
            $"The limits of {name}, {joint.Min} to {joint.Max}, are a turn or more apart, so its position would be unknown after a "
            + $"power loss. Keep them within {spec.WidestSpan} {spec.Unit} of each other.");
        findings.RefuseIf(joint.Min >= joint.Max || joint.Neutral < joint.Min || joint.Neutral > joint.Max,
            $"{name} has min {joint.Min}, neutral {joint.Neutral} and max {joint.Max}. "
            + "Put them in rising order; reversed turns a joint round.");
        findings.RefuseIf(spec.DrivesBySpeed && (joint.Neutral != 0 || joint.Min >= 0 || joint.Max <= 0),
            $"{name} is a motor, which must rest at 0 and turn both ways. Make min negative, neutral 0 and max positive.");
    }

    private static void CheckStopping(LimbSetup limb, PanelSetup panel, Findings findings)
    {
        if (limb.Spec.DrivesBySpeed)
        {
            findings.RefuseIf(panel.EnablePin == Pin.None || panel.HeartbeatPin == Pin.None,
                $"The H-bridge on GPIO {Wiring.Joints(limb).First().Setup.Output} would keep driving if the processor hung. "
                + "Wire an external watchdog, and give both panel.enable and panel.heartbeat.");
            foreach (DofSetup dof in limb.Dofs.Where(dof => dof.Mode == DofMode.Position))
            {
                findings.Refuse($"{dof.Name} is in position mode, but an H-bridge knows no position. Use velocity mode.");
            }
        }
    }
}

using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Boards.Checks;

/// <summary>Whether the actuators can do what is asked of them, and can be stopped.</summary>
internal static class LimbChecks
{
    private const int ThumbRotator = 5;
    private const int MostDynamixels = 16;
    private static readonly int[] DynamixelBauds = [57_600, 115_200, 1_000_000, 2_000_000, 3_000_000, 4_000_000];

    public static void Run(BoardDescription board, Findings findings)
    {
        LimbSetup limb = board.Setup.Limb;
        foreach ((string name, int count) in limb.Dofs.CountBy(dof => dof.Name, StringComparer.OrdinalIgnoreCase))
        {
            findings.RefuseIf(count > 1, $"{count} DoF are named {name}. Give each its own name.");
        }

        foreach ((string name, JointSetup joint) in Wiring.Joints(limb))
        {
            CheckLimits(name, joint, limb.Kind, findings);
        }

        // Outputs that are pins have their conflicts found with the other pins.
        if (limb.Kind is ActuatorKind.Pca9685 or ActuatorKind.Dynamixel or ActuatorKind.AbilityHand)
        {
            string noun = limb.Kind switch
            {
                ActuatorKind.Pca9685 => "PCA9685 output",
                ActuatorKind.Dynamixel => "Dynamixel ID",
                _ => "Hand joint",
            };
            foreach (IGrouping<int, string> output in Wiring.Joints(limb).GroupBy(j => j.Setup.Output, j => j.Name))
            {
                findings.RefuseIf(output.Count() > 1,
                    $"{noun} {output.Key} is given to {string.Join(" and ", output)}. Give each its own.");
            }
        }

        findings.RefuseIf(limb.GripCurrentMa > 0 && limb.GripDof < 0,
            "limb.grip_current_ma limits no DoF. Name one in limb.grip.");
        int joints = Wiring.Joints(limb).Count();
        findings.RefuseIf(limb.Kind == ActuatorKind.Dynamixel && joints > MostDynamixels,
            $"The limb has {joints} Dynamixels, more than the driver can poll. Use at most {MostDynamixels}.");
        CheckBaud(limb, findings);
        CheckStopping(limb, board.Setup.Panel, findings);
    }

    private static void CheckLimits(string name, JointSetup joint, ActuatorKind kind, Findings findings)
    {
        (int low, int high, string unit) = kind switch
        {
            ActuatorKind.HBridge => (-100, 100, "% of duty"),
            ActuatorKind.Dynamixel => (0, 4095, "ticks"),
            ActuatorKind.AbilityHand => joint.Output == ThumbRotator ? (-100, 0, "degrees") : (0, 100, "degrees"),
            _ => (500, 2500, "µs"),
        };
        findings.RefuseIf(joint.Min < low || joint.Max > high,
            $"The limits of {name}, {joint.Min} to {joint.Max}, are past the actuator's. Keep within {low} to {high} {unit}.");
        findings.RefuseIf(joint.Min >= joint.Max || joint.Neutral < joint.Min || joint.Neutral > joint.Max,
            $"{name} has min {joint.Min}, neutral {joint.Neutral} and max {joint.Max}. "
            + "Put them in rising order; reversed turns a joint round.");
        findings.RefuseIf(kind == ActuatorKind.HBridge && (joint.Neutral != 0 || joint.Min >= 0 || joint.Max <= 0),
            $"{name} is a motor, which must rest at 0 and turn both ways. Make min negative, neutral 0 and max positive.");
    }

    private static void CheckBaud(LimbSetup limb, Findings findings)
    {
        if (limb.Uart is not { } uart)
        {
            return;
        }

        bool hand = limb.Kind == ActuatorKind.AbilityHand;
        findings.RefuseIf(!hand && !DynamixelBauds.Contains(uart.Baud),
            $"limb.uart.baud is {uart.Baud}. Set it, and the Dynamixels, to one of {string.Join(", ", DynamixelBauds)}.");
        findings.RefuseIf(hand && uart.Baud < 115_200,
            $"limb.uart.baud is {uart.Baud}, too slow for a command and its reply in each decision. Use 115200 or more.");
    }

    private static void CheckStopping(LimbSetup limb, PanelSetup panel, Findings findings)
    {
        if (limb.Kind == ActuatorKind.HBridge)
        {
            findings.RefuseIf(panel.EnablePin == Pin.None || panel.HeartbeatPin == Pin.None,
                $"The H-bridge on GPIO {limb.Dofs[0].Joints[0].Output} would keep driving if the processor hung. Wire an "
                + "external watchdog, and give both panel.enable and panel.heartbeat.");
            foreach (DofSetup dof in limb.Dofs.Where(dof => dof.Mode == DofMode.Position))
            {
                findings.Refuse($"{dof.Name} is in position mode, but an H-bridge knows no position. Use velocity mode.");
            }
        }

        if (limb.Kind != ActuatorKind.None && (panel.ButtonPin == Pin.None || limb.GripDof < 0))
        {
            findings.Warnings.Add("The wearer cannot open the grip after a fault. Give both panel.button and limb.grip.");
        }
    }
}

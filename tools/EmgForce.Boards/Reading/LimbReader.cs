using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Models;

namespace EmgForce.Boards.Reading;

/// <summary>The keys of a limb, which depend on its kind of actuator.</summary>
internal static class LimbReader
{
    private const int MaxJoints = 6;

    public static LimbSetup Read(Section section, Processor processor)
    {
        LimbSetup limb = OneKind(section, processor);
        if (limb.Kind == ActuatorKind.None)
        {
            return limb;
        }

        if (section.Child("second", second => OneKind(second, processor), required: false) is { } other)
        {
            (limb.Second, limb.SecondFromDof) = (other, limb.Dofs.Length);
            (limb.Dofs, other.Dofs) = ([.. limb.Dofs, .. other.Dofs], []);
        }

        bool limitsCurrent = limb.Parts().Any(part => part.Spec.LimitsCurrent);
        limb.GripCurrentMa = limitsCurrent ? section.Number("grip_current_ma", 0, 5000, otherwise: 0) : 0;
        string[] names = [.. limb.Dofs.Select(dof => dof.Name)];
        bool allNamed = names.Length > 0 && !names.Contains("") && limb.Second?.Kind != ActuatorKind.None;
        string grip = section.Text(
            "grip", name => !allNamed || names.Contains(name), "the name of a DoF: " + string.Join(", ", names), required: false);
        limb.GripDof = Array.IndexOf(names, grip);
        return limb;
    }

    /// <summary>Of no kind if the kind could not be read.</summary>
    private static LimbSetup OneKind(Section section, Processor processor)
    {
        ActuatorKind[] kinds = [.. Enum.GetValues<ActuatorKind>().Except([ActuatorKind.None])];
        var limb = new LimbSetup { Kind = section.Choice("kind", kinds, Words.Of, out bool known) };
        if (!known)
        {
            section.SkipRest();
            return new LimbSetup();
        }

        ActuatorSpec spec = limb.Spec;
        if (spec.Bus == ActuatorBus.I2c)
        {
            limb.I2c = section.Child("i2c", BusReader.I2c);
            limb.I2cAddress = section.Address("address");
        }
        else if (spec.Bus == ActuatorBus.Uart)
        {
            limb.Uart = section.Child("uart", uart => BusReader.Uart(uart, processor, mayBeHalfDuplex: true));
        }

        limb.Dofs = section.Children("dofs", 1, Model.MaxDofs, dof => Dof(dof, spec));
        return limb;
    }

    private static DofSetup Dof(Section dof, ActuatorSpec spec) => new()
    {
        Name = BoardReader.Name(dof, "name"),
        Mode = dof.Choice("mode", DofMode.Velocity, DofMode.Position),
        TravelMs = dof.Number("travel_ms", 200, 20_000),
        Joints = dof.Children("joints", 1, MaxJoints, joint => Joint(joint, spec)),
    };

    private static JointSetup Joint(Section joint, ActuatorSpec spec) => new()
    {
        Output = spec.Bus == ActuatorBus.Pins ? joint.Pin(spec.OutputKey) : joint.Number(spec.OutputKey, 0, spec.LastOutput),
        SecondOutput = spec.SecondOutputKey is { } key ? joint.Pin(key) : Pin.None,
        Min = Limit(joint, "min"),
        Neutral = Limit(joint, "neutral"),
        Max = Limit(joint, "max"),
        Reversed = joint.Flag("reversed"),
    };

    private static int Limit(Section joint, string key) => joint.Number(key, -99_999, 99_999);
}

using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators;

public enum DofMode
{
    Velocity,
    Position,
}

/// <summary>The actuators of a board, and how each DoF moves them.</summary>
public sealed class LimbSetup
{
    public ActuatorKind Kind;

    /// <summary>For a kind on I2C.</summary>
    public I2cBus? I2c;
    public int I2cAddress;

    /// <summary>For a kind on a UART.</summary>
    public Uart? Uart;
    public DofSetup[] Dofs = new DofSetup[0];

    /// <summary>The DoF whose positive command closes the hand, or -1.</summary>
    public int GripDof = -1;

    /// <summary>Per joint of the grip, where the actuator can limit it; 0 leaves the actuator's own.</summary>
    public int GripCurrentMa;

    /// <summary>The kind and the bus of the DoF from <see cref="SecondFromDof"/> on, where those are of another kind.</summary>
    internal LimbSetup? Second;
    internal int SecondFromDof;

    internal ActuatorSpec Spec => Limbs.SpecOf(Kind);

    /// <summary>A setup of one kind for each driver. DoF keep their numbers in it, and those of the other kind have no joints.</summary>
    internal LimbSetup[] Parts() => Second == null ? [this] : [Part(this, 0, SecondFromDof), Part(Second, SecondFromDof, Dofs.Length)];

    internal LimbSetup PartOf(int dof) => Parts()[Second != null && dof >= SecondFromDof ? 1 : 0];

    /// <summary>A bit for each of a model's outputs that drives a DoF in position mode.</summary>
    /// <param name="limbDofs">For each output, the DoF that it drives, or -1.</param>
    internal int PositionMask(int[] limbDofs)
    {
        int mask = 0;
        for (int output = 0; output < limbDofs.Length; output++)
        {
            int dof = limbDofs[output];
            mask |= dof >= 0 && Dofs[dof].Mode == DofMode.Position ? 1 << output : 0;
        }

        return mask;
    }

    private LimbSetup Part(LimbSetup wiring, int fromDof, int toDof)
    {
        var dofs = new DofSetup[Dofs.Length];
        for (int dof = 0; dof < dofs.Length; dof++)
        {
            dofs[dof] = dof >= fromDof && dof < toDof ? Dofs[dof] : new DofSetup();
        }

        return new LimbSetup
        {
            Kind = wiring.Kind,
            I2c = wiring.I2c,
            I2cAddress = wiring.I2cAddress,
            Uart = wiring.Uart,
            Dofs = dofs,
            GripDof = GripDof,
            GripCurrentMa = GripCurrentMa,
        };
    }
}

public sealed class DofSetup
{
    public string Name = "";
    public DofMode Mode;

    /// <summary>The time from one limit to the other at full speed.</summary>
    public int TravelMs;
    public JointSetup[] Joints = new JointSetup[0];
}

/// <summary>Limits are in the actuator's unit: µs of pulse, Dynamixel ticks, degrees, or an H-bridge's per cent of duty.</summary>
public sealed class JointSetup
{
    /// <summary>A servo's pin, a PCA9685's output, an H-bridge's IN1, a Dynamixel's ID, or the Ability Hand's joint from 0.</summary>
    public int Output;

    /// <summary>An H-bridge's IN2.</summary>
    public int SecondOutput = Pin.None;
    public int Min;
    public int Neutral;
    public int Max;

    /// <summary>Whether a positive command moves toward <see cref="Min"/>.</summary>
    public bool Reversed;
}

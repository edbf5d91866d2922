using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators;

internal enum ActuatorBus
{
    None,

    /// <summary>Each joint has its own PWM pins, and nothing comes back.</summary>
    Pins,
    I2c,
    Uart,
}

/// <summary>
/// All that the firmware, the board checks and the self-test know of one kind of actuator. A spec has no fields, so its words
/// take no heap on a board.
/// </summary>
internal abstract class ActuatorSpec
{
    /// <summary>What a wire leads to, as in "PCA9685 SDA" or "grasp servo".</summary>
    public abstract string Name { get; }

    public abstract ActuatorBus Bus { get; }

    /// <summary>The key that gives a joint's output in a board description.</summary>
    public abstract string OutputKey { get; }

    /// <summary>The same for the second pin of a joint that has two.</summary>
    public virtual string? SecondOutputKey => null;

    /// <summary>What messages call an output on a bus.</summary>
    public virtual string OutputName => Name + " " + OutputKey;

    public virtual string PluralName => "joints";

    public virtual int LastOutput => int.MaxValue;

    public virtual int MostJoints => int.MaxValue;

    /// <summary>Of a joint's limits. The defaults here are those of a hobby servo's pulse.</summary>
    public virtual string Unit => "µs";

    /// <summary>The most that a joint's two limits may differ by.</summary>
    public virtual int WidestSpan => int.MaxValue;

    /// <summary>What to do about one that reports an error.</summary>
    public virtual string ErrorAdvice => "Check its supply voltage and load, then switch its power off and on.";

    /// <summary>Whether a goal is a speed, which such an actuator keeps up even if the processor hangs.</summary>
    public virtual bool DrivesBySpeed => false;

    public virtual bool ReportsHeat => false;

    public virtual bool LimitsCurrent => false;

    /// <summary>Whether driving even one joint takes as much of the loop's time as driving many.</summary>
    public virtual bool IsCostly => false;

    /// <summary>Whether it replies, and so is polled and can be found silent.</summary>
    public bool Answers => Bus is ActuatorBus.I2c or ActuatorBus.Uart;

    public virtual int LowestLimit(int output) => 500;

    public virtual int HighestLimit(int output) => 2500;

    /// <summary>Null if it can work at this rate, or else the rest of a message that begins "the baud is 9600".</summary>
    public virtual string? RefuseBaud(int baud) => null;

    /// <summary>Null if it can have this I2C address, or else the rest of a message that begins "the address is 0x70".</summary>
    public virtual string? RefuseAddress(int address) => null;

    /// <summary>What to check in a silent one besides its baud rate, as the rest of "it is set to 57600 baud".</summary>
    public virtual string Settings(int output) => "";

    /// <param name="buffered">Whether frames are buffered natively, so that the loop may take long steps, and pause.</param>
    public abstract ILimb Open(LimbSetup setup, IHardware hardware, bool buffered);
}

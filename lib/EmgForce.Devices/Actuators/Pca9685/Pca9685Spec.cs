using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Pca9685;

internal sealed class Pca9685Spec : ActuatorSpec
{
    public override string Name => "PCA9685";

    public override ActuatorBus Bus => ActuatorBus.I2c;

    public override string OutputKey => "output";

    public override int LastOutput => 15;

    // Every PCA9685 answers to 0x70, and the addresses above 0x77 are reserved.
    public override string? RefuseAddress(int address) => address is < 0x40 or 0x70 or > 0x77
        ? ", which is no PCA9685's own. Choose from \"0x40\" to \"0x77\", but not \"0x70\"."
        : null;

    public override ILimb Open(LimbSetup setup, IHardware hardware, bool buffered) => new Pca9685Limb(setup, hardware);
}

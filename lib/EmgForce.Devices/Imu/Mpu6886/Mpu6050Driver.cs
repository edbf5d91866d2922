namespace EmgForce.Devices.Imu.Mpu6886;

/// <summary>The MPU6886's forerunner has the same registers, but no SPI, a slower reset and one filter for both sensors.</summary>
internal sealed class Mpu6050Driver : Mpu6886Driver
{
    public override string Name => "MPU6050";

    public override ImuPart Main => new(0x68, 0x68, 0x69);

    public override bool HasSpi => false;

    protected override int ResetUs => 100_000;

    protected override int GyroStartUs => 50_000;

    protected override bool HasAccelFilter => false;
}

using EmgForce.Devices.Imu;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Imu;

/// <summary>Register bank 0 of an ICM-42688-P. Choosing another bank counts as a violation.</summary>
[Simulates(ImuKind.Icm42688)]
internal sealed class SimulatedIcm42688(VirtualClock clock, IMotion motion, ViolationLog violations)
    : RegisterChip(clock, motion, violations)
{
    private const int DeviceConfig = 0x11, TemperatureOut = 0x1D, AccelOut = 0x1F, GyroOut = 0x25, IntStatus = 0x2D;
    private const int Interface0 = 0x4C, Interface1 = 0x4D, Power = 0x4E, GyroConfig = 0x4F, AccelConfig = 0x50, Filters = 0x52;
    private const int IntSource = 0x65, WhoAmI = 0x75;
    private const int ResetDone = 0x10, DataReady = 0x08;
    private const int QuietAfterWakingUs = 200;

    // Code 0 is reserved.
    private static readonly double[] RatesHz =
        [0, 32_000, 16_000, 8000, 4000, 2000, 1000, 200, 100, 50, 25, 12.5, 6.25, 3.125, 1.5625, 500];

    private readonly SampleTimer _gyro = new(turnOnUs: 60_000);
    private readonly SampleTimer _accel = new(turnOnUs: 20_000);
    private bool _measuring;
    private long _writableAtUs;

    protected override int PowerUpUs => 100_000;

    protected override bool I2cDisabled => (Registers[Interface0] & 3) == 3;

    public override void Sleep()
    {
        Registers[Power] = 0;
        SetRates();
    }

    protected override bool Increments(bool asked) => true;

    protected override void LoadDefaults()
    {
        for (int register = TemperatureOut; register < GyroOut + 6; register += 2)
        {
            Store(register, short.MinValue, highFirst: true);
        }

        Registers[IntStatus] = Registers[IntSource] = ResetDone;
        Registers[Interface0] = 0x30;
        Registers[Interface1] = 0x91;
        Registers[GyroConfig] = Registers[AccelConfig] = 0x06;
        Registers[Filters] = 0x11;
        Registers[WhoAmI] = 0x47;
        Sleep();
    }

    protected override int WritableBits(int register) => register switch
    {
        DeviceConfig => 0x11,
        0x13 or 0x14 or Power or 0x63 => 0x3F,
        0x16 => 0xC0,
        Interface0 => 0xF3,
        Interface1 or Filters => 0xFF,
        GyroConfig or AccelConfig or 0x51 => 0xEF,
        0x53 => 0x1E,
        0x64 => 0x70,
        IntSource => 0x7F,
        _ => 0,
    };

    protected override void Written(int register)
    {
        if ((Registers[DeviceConfig] & 1) != 0)
        {
            SoftReset(lastsUs: 1000);
            return;
        }

        // Only the ranges, the rates and the power modes may change on the fly.
        if (NowUs < _writableAtUs || (_measuring && register is not (Power or GyroConfig or AccelConfig)))
        {
            Violate(Violation.SettingChangedWhileMeasuring);
        }

        bool wasMeasuring = _measuring;
        SetRates();
        _writableAtUs = _measuring && !wasMeasuring ? NowUs + QuietAfterWakingUs : _writableAtUs;
    }

    protected override void WasRead(int register) => Registers[IntStatus] = register == IntStatus ? (byte)0 : Registers[IntStatus];

    protected override void Measure()
    {
        if (_accel.Take(NowUs) > 0)
        {
            Output(AccelOut, Feel()[..3], 16.0 / (1 << (Registers[AccelConfig] >> 5)));
        }

        if (_gyro.Take(NowUs) > 0)
        {
            Output(GyroOut, Feel()[3..6], 2000.0 / (1 << (Registers[GyroConfig] >> 5)));
        }
    }

    private void SetRates()
    {
        int gyroMode = (Registers[Power] >> 2) & 3, accelMode = Registers[Power] & 3;
        _gyro.Set(gyroMode == 3 ? RatesHz[Registers[GyroConfig] & 15] : 0, NowUs);
        _accel.Set(accelMode >= 2 ? RatesHz[Registers[AccelConfig] & 15] : 0, NowUs);
        _measuring = gyroMode != 0 || accelMode >= 2;
    }

    // The most negative value stands for a sensor that has no sample yet.
    private void Output(int register, ReadOnlySpan<double> felt, double range)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            Store(register + (2 * axis), Math.Max(felt[axis] * 32768 / range, -32766), highFirst: (Registers[Interface0] & 0x10) != 0);
        }

        Registers[IntStatus] |= (byte)(Registers[IntSource] & DataReady);
    }
}

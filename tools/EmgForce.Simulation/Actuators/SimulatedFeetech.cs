namespace EmgForce.Simulation.Actuators;

/// <summary>
/// The memory table of a Feetech STS3215. It refuses nothing, as its protocol cannot, and has no watchdog. Stiffness and boot
/// time are guesses.
/// </summary>
internal sealed class SimulatedFeetech
{
    public const int ByteOrder = 2, MinAngle = 9, MaxAngle = 11, Phase = 18, Mode = 33;
    private const int TemperatureLimit = 13, MaxTorque = 16, ProtectiveTorque = 34, ProtectionTime = 35, OverloadTorque = 36;
    private const int Torque = 40, Goal = 42, Speed = 46, TorqueLimit = 48, Position = 56, Temperature = 63, Status = 65;
    private const int Overheat = 0x04, Overload = 0x20, ReportsTurns = 0x10, SignBit = 0x8000, Turn = 4096;
    private const int BootUs = 300_000;
    private const double TicksPerSecond = 3400, LoadPerTick = 10, StallMa = 2500;

    private readonly SimulatedLimb _bus;
    private readonly int _index;
    private readonly SimulatedJoint _joint;
    private readonly byte[] _table = new byte[71];
    private double _bootedAtUs;
    private double _strainedS;

    public SimulatedFeetech(SimulatedLimb bus, int index)
    {
        (_bus, _index, _joint) = (bus, index, bus.Joints[index]);
        (_table[TemperatureLimit], _table[ProtectiveTorque], _table[ProtectionTime], _table[OverloadTorque]) = (70, 20, 200, 80);
        Store(3, 777);
        Store(MaxAngle, Turn - 1);
        Store(MaxTorque, 1000);
        Boot();
        _bootedAtUs = 0;
    }

    public int Id => _joint.Setup.Output;

    public byte Errors => _table[Status];

    /// <summary>Whole turns since power-up, which show only where the phase register asks for them.</summary>
    public int Turns { get; set; }

    public bool Listening => Powered && _bus.TimeUs >= _bootedAtUs && !(_bus.Silent && Faulty);

    private bool Faulty => _bus.IsFaulty(_index);

    private bool Powered => _bus.Powered || !Faulty;

    private int TemperatureC => Faulty ? _bus.TemperatureC : SimulatedLimb.CoolC;

    /// <summary>Sets two bytes, as the maker's tool would have.</summary>
    public void Store(int address, int value) => BitConverter.GetBytes((ushort)value).CopyTo(_table, address);

    /// <summary>The goal is then 0, so torque without a goal sends the horn there.</summary>
    public void Boot()
    {
        Array.Clear(_table, Torque, _table.Length - Torque);
        Store(TorqueLimit, Word(MaxTorque));
        Turns = 0;
        _bootedAtUs = _bus.TimeUs + BootUs;
    }

    public void Move(double seconds)
    {
        bool hot = TemperatureC > _table[TemperatureLimit], broken = _bus.HardwareError && Faulty;
        _table[Status] = (byte)((_table[Status] & Overload) | (hot ? Overheat : 0) | (broken ? Overload : 0));
        _table[Torque] = hot || broken || !Powered ? (byte)0 : _table[Torque];

        // In wheel mode the speed register is the command. A speed of 0 is taken the less forgiving way, as no motion.
        double goal = _table[Mode] == 0 ? Math.Clamp(Word(Goal), Word(MinAngle), Word(MaxAngle)) : double.MaxValue;
        _joint.Seek(_table[Torque] == 1 ? goal : null, Math.Min(Word(Speed), TicksPerSecond), seconds);
        double load = Math.Min(_joint.Pressing * LoadPerTick, Word(TorqueLimit));
        _strainedS = load >= 10 * _table[OverloadTorque] ? _strainedS + seconds : 0;
        _table[Status] |= (byte)(_strainedS > _table[ProtectionTime] / 100.0 ? Overload : 0);
        _joint.Current = StallMa / 1000 * ((Errors & Overload) != 0 ? Math.Min(load, 10 * _table[ProtectiveTorque]) : load);
    }

    public byte[] Read(int address, int size)
    {
        if (address + size > _table.Length)
        {
            _bus.Violate(LimbViolation.UnknownRegister);
            return new byte[size];
        }

        int position = ((int)Math.Round(_joint.At) & (Turn - 1)) + ((_table[Phase] & ReportsTurns) != 0 ? Turns * Turn : 0);
        Store(Position, position < 0 ? SignBit - position : position);
        _table[Temperature] = (byte)TemperatureC;
        return _table[address..(address + size)];
    }

    public void Write(int address, ReadOnlySpan<byte> data)
    {
        // What lies below is EEPROM, and belongs to whoever set the servo up.
        if (address < Torque || address + data.Length > TorqueLimit + 2)
        {
            _bus.Violate(LimbViolation.UnknownRegister);
            return;
        }

        data.CopyTo(_table.AsSpan(address));
        if (_table[Torque] > 1 || Word(TorqueLimit) > 1000 || Word(Goal) >= Turn)
        {
            _bus.Violate(LimbViolation.ValueOutOfRange);
        }

        if (address <= Goal && address + data.Length > Goal)
        {
            _table[Torque] = 1;
            _table[Status] &= Overheat;
        }

        if (_table[Torque] == 1 && address <= Goal)
        {
            _bus.CheckGoal(_joint, Word(Goal), 0.5);
        }

        Move(0);
    }

    private int Word(int address) => BitConverter.ToUInt16(_table, address);
}

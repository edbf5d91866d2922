namespace EmgForce.Simulation.Actuators;

internal enum DynamixelError
{
    None = 0,
    Instruction = 2,
    Crc = 3,
    Range = 4,
    Length = 5,
    Limit = 6,
    Access = 7,
}

/// <summary>
/// The control table of an XL330-M288, or of a larger model, in its position modes. Stiffness and boot time are
/// guesses. The joint's position is the true angle, with the homing offset; the servo reports it give or take whole turns.
/// </summary>
internal sealed class SimulatedDynamixel
{
    public const int Xl330 = 1200, Xm430 = 1020, Xl430 = 1060;
    private const int Mode = 11, Offset = 20, TemperatureLimit = 31, PwmLimit = 36, CurrentLimit = 38, Torque = 64, HardwareError = 70;
    private const int Watchdog = 98, GoalPwm = 100, GoalCurrent = 102, Goal = 116, Indirect = 168, Tripped = 0xFF;
    private const int Turn = 4096, SingleTurnMode = 3;
    private const int BootUs = 300_000;
    private const double TicksPerSecond = 7000, MaPerTick = 10, StallMa = 1750;

    private readonly SimulatedLimb _bus;
    private readonly int _index;
    private readonly SimulatedJoint _joint;
    private readonly byte[] _table = new byte[256];
    private double _bootedAtUs;
    private double _fedAtUs;
    private int _turns;

    public SimulatedDynamixel(SimulatedLimb bus, int index)
    {
        _bus = bus;
        _index = index;
        _joint = bus.Joints[index];
        _table[6] = 46;
        _table[7] = (byte)_joint.Setup.Output;
        _table[9] = 250;
        _table[Mode] = 3;
        _table[TemperatureLimit] = 70;
        Set(PwmLimit, 2, 885);
        Model = Xl330;
    }

    public int Model
    {
        get => Get(0, 2);
        set
        {
            Set(0, 2, value);
            Set(CurrentLimit, 2, value switch { Xl330 => 1750, Xm430 => 1193, _ => 0 });
            Boot();
            _bootedAtUs = 0;
        }
    }

    /// <summary>As stored before the servo was last powered up.</summary>
    public int HomingOffset
    {
        get => Get(Offset, 4);
        set
        {
            Set(Offset, 4, value);
            ForgetTurns();
            ResetGoals();
        }
    }

    public int Id => _table[7];

    public int ReturnDelayUs => 2 * _table[9];

    public bool Alert => _table[HardwareError] != 0;

    public bool WatchdogTripped => _table[Watchdog] == Tripped;

    public int EepromWrites { get; private set; }

    public bool Listening => Powered && _bus.TimeUs >= _bootedAtUs && !(_bus.Silent && Faulty);

    private bool Faulty => _bus.IsFaulty(_index);

    private bool Powered => _bus.Powered || !Faulty;

    private int TemperatureC => Faulty ? _bus.TemperatureC : SimulatedLimb.CoolC;

    private int Present => (int)Math.Round(_joint.At) + (Turn * _turns);

    private int IndirectData => Model == Xl330 ? 208 : 224;

    private int IndirectCount => Model == Xl330 ? 20 : 28;

    /// <summary>Whole turns of the limp horn, which the servo counts in every mode.</summary>
    public void Wind(int turns) => _turns += turns;

    public void Boot()
    {
        Array.Clear(_table, Torque, _table.Length - Torque);
        ForgetTurns();
        ResetGoals();
        for (int slot = 0; slot < IndirectCount; slot++)
        {
            Set(Indirect + (2 * slot), 2, IndirectData + slot);
        }

        _bootedAtUs = _bus.TimeUs + BootUs;
    }

    public void Feed() => _fedAtUs = _bus.TimeUs;

    public void Move(double seconds)
    {
        _table[HardwareError] |=
            (byte)((TemperatureC > _table[TemperatureLimit] ? 0x04 : 0) | (_bus.HardwareError && Faulty ? 0x20 : 0));
        _table[Torque] = Alert || !Powered ? (byte)0 : _table[Torque];
        double leftS = Math.Max(0, _fedAtUs + (20_000 * _table[Watchdog]) - _bus.TimeUs) / 1e6;
        if (_table[Torque] == 1 && _table[Watchdog] is > 0 and < Tripped && seconds > leftS)
        {
            Seek(leftS);
            seconds -= leftS;
            _table[Watchdog] = Tripped;
            Set(Goal, 4, _joint.Velocity == 0 ? Get(Goal, 4) : Present);
        }

        // Firmware with the fault of DynamixelSDK issue 584 keeps moving its goal once the watchdog has tripped.
        if (WatchdogTripped && HomingOffset != 0 && _table[Mode] != SingleTurnMode)
        {
            Set(Goal, 4, Present + HomingOffset);
        }

        Seek(seconds);
    }

    /// <summary>Null for an access error.</summary>
    public byte[]? Read(int address, int size)
    {
        if (address + size > IndirectData + IndirectCount)
        {
            _bus.Violate(LimbViolation.UnknownRegister);
            return null;
        }

        Set(132, 4, Present);
        _table[146] = (byte)TemperatureC;
        return [.. Enumerable.Range(address, size)
            .Select(at => _table[at < IndirectData ? at : Get(Indirect + (2 * (at - IndirectData)), 2)])];
    }

    public DynamixelError Write(int address, ReadOnlySpan<byte> data)
    {
        while (!data.IsEmpty)
        {
            (int size, int low, int high) = Item(address);
            if (size == 0 || data.Length < size)
            {
                return size == 0 ? Refuse(DynamixelError.Access, LimbViolation.UnknownRegister)
                    : Refuse(DynamixelError.Length, LimbViolation.BadPacket);
            }

            // Some models lock the indirect addresses like EEPROM.
            if (address is < Torque or >= Indirect && _table[Torque] == 1)
            {
                return Refuse(DynamixelError.Access, LimbViolation.EepromWriteWithTorqueOn);
            }

            // No violation: a sender cannot know of the trip before its next read.
            if (WatchdogTripped && (address is >= GoalPwm and <= Goal || (address == Watchdog && data[0] != 0)))
            {
                return DynamixelError.Range;
            }

            int value = size == 1 ? data[0] : size == 2 ? BitConverter.ToInt16(data) : BitConverter.ToInt32(data);
            if (value < low || value > high || (address == Mode && value is not (3 or 4) && (value != 5 || Model == Xl430)))
            {
                return Refuse(address >= GoalPwm ? DynamixelError.Limit : DynamixelError.Range, LimbViolation.ValueOutOfRange);
            }

            Store(address, size, value);
            address += size;
            data = data[size..];
        }

        return DynamixelError.None;
    }

    /// <summary>The size and range of a writable item; no size where there is none.</summary>
    private (int Size, int Low, int High) Item(int address) => address switch
    {
        9 => (1, 0, 254),
        Mode => (1, 0, 16),
        TemperatureLimit => (1, 0, 100),
        Torque or 65 => (1, 0, 1),
        Watchdog => (1, 0, 127),
        GoalPwm => (2, -Get(PwmLimit, 2), Get(PwmLimit, 2)),
        GoalCurrent when Model != Xl430 => (2, -Get(CurrentLimit, 2), Get(CurrentLimit, 2)),
        Goal => _table[Mode] == 3 ? (4, 0, 4095) : (4, -1_048_575, 1_048_575),
        >= Indirect when address % 2 == 0 && address < Indirect + (2 * IndirectCount) =>
            (2, Torque, IndirectData + IndirectCount - 1),
        _ => default,
    };

    private void Store(int address, int size, int value)
    {
        if (address == Goal)
        {
            _bus.CheckGoal(_joint, value - (Turn * _turns), 0.5);
        }

        Set(address, size, value);
        EepromWrites += address < Torque ? 1 : 0;
        if (_table[Mode] == SingleTurnMode && (address == Mode || (address == Torque && value == 1)))
        {
            ForgetTurns();
        }

        if (address == Mode)
        {
            ResetGoals();
        }
    }

    /// <summary>The encoder knows only one turn, to which the offset is added.</summary>
    private void ForgetTurns() => _turns = -(int)Math.Floor((Math.Round(_joint.At) - HomingOffset) / Turn);

    private void ResetGoals()
    {
        Set(GoalPwm, 2, Get(PwmLimit, 2));
        Set(GoalCurrent, 2, Get(CurrentLimit, 2));
        Set(Goal, 4, Present);
    }

    private void Seek(double seconds)
    {
        _joint.Seek(_table[Torque] == 1 ? Get(Goal, 4) - (Turn * _turns) : null, TicksPerSecond, seconds);
        double mostMa = _table[Mode] == 5 ? Get(GoalCurrent, 2) * (Model == Xl330 ? 1 : 2.69) : StallMa * Get(GoalPwm, 2) / 885;
        _joint.Current = Math.Min(_joint.Pressing * MaPerTick, Math.Abs(mostMa));
    }

    private DynamixelError Refuse(DynamixelError error, LimbViolation violation)
    {
        _bus.Violate(violation);
        return error;
    }

    private int Get(int address, int size) =>
        size == 2 ? BitConverter.ToInt16(_table, address) : BitConverter.ToInt32(_table, address);

    private void Set(int address, int size, int value) =>
        BitConverter.GetBytes(value).AsSpan(0, size).CopyTo(_table.AsSpan(address));
}

using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Imu;

/// <summary>128 registers behind an address pointer, deaf for a time after a reset.</summary>
internal abstract class RegisterChip(VirtualClock clock, IMotion motion, ViolationLog violations)
{
    private readonly double[] _felt = new double[9];
    private long _deafUntilUs;
    private Violation? _whileDeaf;
    private int _pointer;
    private bool _incrementAsked;
    private bool _i2cFlagSet;

    public virtual bool HasSpi => true;

    protected byte[] Registers { get; } = new byte[128];

    protected long NowUs => clock.NowUs();

    protected abstract int PowerUpUs { get; }

    protected abstract bool I2cDisabled { get; }

    /// <param name="announced">Whether the host knows of it, and so is at fault if it does not wait.</param>
    public void PowerUp(bool announced) => Restart(PowerUpUs, announced ? Violation.AccessBeforePowerUp : null);

    /// <summary>Stops measuring, as a stray write would make it, and keeps its other settings.</summary>
    public abstract void Sleep();

    public bool I2c(ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (I2cDisabled || !Begin())
        {
            return false;
        }

        if (write.Length > 0)
        {
            (_pointer, _i2cFlagSet, _incrementAsked) = (write[0] & 0x7F, write[0] >= 0x80, true);
            WriteAll(write[1..]);
        }

        if (NeedsI2cIncrementFlag && !_i2cFlagSet && (write.Length > 2 || read.Length > 1))
        {
            violations.Add(Violation.BurstWithoutIncrementFlag);
        }

        ReadAll(read);
        return true;
    }

    /// <summary><paramref name="read"/> comes cleared, and stays so where the chip drives nothing.</summary>
    public void Spi(ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (write.IsEmpty || !HasSpi || !Begin())
        {
            return;
        }

        (_pointer, _incrementAsked) = SpiAddress(write[0]);
        if (write[0] < 0x80)
        {
            WriteAll(write[1..]);
        }
        else if (!ThreeWire)
        {
            ReadAll(read[1..]);
        }
    }

    /// <summary>In three-wire SPI the chip answers on its input pin, so MISO hears nothing.</summary>
    protected virtual bool ThreeWire => false;

    /// <summary>The datasheet asks for bit 7 in a burst's address. A published driver omits it, so we step anyway.</summary>
    protected virtual bool NeedsI2cIncrementFlag => false;

    protected virtual (int Register, bool Increment) SpiAddress(int command) => (command & 0x7F, true);

    protected abstract bool Increments(bool asked);

    protected abstract void LoadDefaults();

    /// <summary>The bits of a register that the host may set: 0 for a read-only or reserved register.</summary>
    protected abstract int WritableBits(int register);

    protected abstract void Written(int register);

    protected abstract void WasRead(int register);

    /// <summary>Brings the output and status registers up to the present.</summary>
    protected abstract void Measure();

    protected void Violate(Violation violation) => violations.Add(violation);

    protected void SoftReset(int lastsUs) => Restart(lastsUs, Violation.AccessDuringReset);

    protected ReadOnlySpan<double> Feel()
    {
        motion.Read(_felt);
        return _felt;
    }

    protected void Store(int register, double counts, bool highFirst)
    {
        int value = (int)Math.Clamp(Math.Round(counts), short.MinValue, short.MaxValue);
        Registers[register + (highFirst ? 0 : 1)] = (byte)(value >> 8);
        Registers[register + (highFirst ? 1 : 0)] = (byte)value;
    }

    private void Restart(int deafUs, Violation? whileDeaf)
    {
        Array.Clear(Registers);
        LoadDefaults();
        _deafUntilUs = NowUs + deafUs;
        _whileDeaf = whileDeaf;
    }

    private bool Begin()
    {
        if (NowUs >= _deafUntilUs)
        {
            Measure();
            return true;
        }

        if (_whileDeaf is { } violation)
        {
            violations.Add(violation);
        }

        return false;
    }

    private void WriteAll(ReadOnlySpan<byte> values)
    {
        foreach (byte value in values)
        {
            int writable = WritableBits(_pointer);
            if (writable == 0 || (value & ~writable) != 0)
            {
                violations.Add(writable == 0 ? Violation.UnwritableRegister : Violation.ReservedBits);
            }

            Registers[_pointer] = (byte)((Registers[_pointer] & ~writable) | (value & writable));
            Written(_pointer);
            Advance();
        }
    }

    private void ReadAll(Span<byte> values)
    {
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = Registers[_pointer];
            WasRead(_pointer);
            Advance();
        }
    }

    private void Advance() => _pointer = Increments(_incrementAsked) ? (_pointer + 1) & 0x7F : _pointer;
}

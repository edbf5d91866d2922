using EmgForce.Binary;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;

namespace EmgForce.Control;

/// <summary>
/// The stored form of a <see cref="BoardSetup"/>, which the firmware reads from flash. It holds a description that the
/// desktop has checked, so reading vouches for the checksum, the structure and the ranges, and not for the wiring.
/// </summary>
public static class BoardFile
{
    private const int MaxCount = 32;
    private const int SecondKindTag = 1, PairsTag = 2;

    /// <summary>An empty section, which says it by being there.</summary>
    private const int SeparateMusclesTag = 3;

    /// <exception cref="BadDataException">The bytes are no whole board file that this release reads.</exception>
    public static BoardSetup Read(byte[] file)
    {
        BoardSetup board = ReadFields(file);
        BoardRanges.Require(board);
        return board;
    }

    internal static BoardSetup ReadFields(byte[] file)
    {
        var sections = new Sections();
        ByteReader reader = sections.Unwrap(NewEnvelope(), file);
        var board = new BoardSetup();
        Transfer(new Fields(reader, null), board);
        reader.RequireEnd();
        if (sections.Find(SecondKindTag) is { } secondKind)
        {
            SecondKind(new Fields(secondKind, null), board.Limb);
        }

        if (sections.Find(PairsTag) is { } pairs)
        {
            Pairs(new Fields(pairs, null), board.FrontEnd);
        }

        board.FrontEnd.SeparateMuscles = sections.Find(SeparateMusclesTag) != null;
        sections.RequireUnderstood();
        return board;
    }

    internal static byte[] Write(BoardSetup board)
    {
        var writer = new ByteWriter();
        Transfer(new Fields(null, writer), board);
        var sections = new Sections();
        if (board.Limb.Second != null)
        {
            SecondKind(new Fields(null, sections.Add(SecondKindTag)), board.Limb);
        }

        if (board.FrontEnd.PairInputs != null)
        {
            Pairs(new Fields(null, sections.Add(PairsTag)), board.FrontEnd);
        }

        if (board.FrontEnd.SeparateMuscles)
        {
            sections.Add(SeparateMusclesTag);
        }

        return sections.Wrap(NewEnvelope(), writer);
    }

    private static Envelope NewEnvelope() => new("EMGB", Sections.Version, "board file");

    // One list of fields serves both directions, so that they cannot disagree. Writing puts each value back unchanged.
    private static void Transfer(Fields fields, BoardSetup board)
    {
        board.Name = fields.Text(board.Name);
        board.Platform = (Platform)fields.Small((int)board.Platform, (int)Platform.Linux);
        board.Profile = (RuntimeProfile)fields.Small((int)board.Profile, (int)RuntimeProfile.Accelerated);
        FrontEnd(fields, board.FrontEnd);
        Imu(fields, board.Imu);
        Limb(fields, board.Limb);
        Panel(fields, board.Panel);
        Serial(fields, board.Link);
        board.LinkIsolated = fields.Flag(board.LinkIsolated);
    }

    private static void FrontEnd(Fields fields, FrontEndSetup frontEnd)
    {
        Spi(fields, frontEnd.Spi);
        int chips = fields.Small(frontEnd.SelectPins.Length, 2);
        frontEnd.SelectPins = fields.Reading ? new int[chips] : frontEnd.SelectPins;
        for (int chip = 0; chip < chips; chip++)
        {
            frontEnd.SelectPins[chip] = fields.Number(frontEnd.SelectPins[chip]);
        }

        frontEnd.DaisyChained = fields.Flag(frontEnd.DaisyChained);
        frontEnd.DataReadyPin = fields.Number(frontEnd.DataReadyPin);
        frontEnd.ResetPin = fields.Number(frontEnd.ResetPin);
        frontEnd.StartPin = fields.Number(frontEnd.StartPin);
        frontEnd.PowerDownPin = fields.Number(frontEnd.PowerDownPin);
        frontEnd.Channels = fields.Number(frontEnd.Channels);
        frontEnd.RateHz = fields.Number(frontEnd.RateHz);
        frontEnd.MainsHz = fields.Number(frontEnd.MainsHz);
    }

    private static void Pairs(Fields fields, FrontEndSetup frontEnd)
    {
        int count = fields.Small(frontEnd.PairInputs == null ? 0 : frontEnd.PairInputs.Length, PairFormer.MostInputs);
        frontEnd.PairInputs ??= new int[count];
        for (int index = 0; index < count; index++)
        {
            frontEnd.PairInputs[index] = fields.Small(frontEnd.PairInputs[index], PairFormer.MostInputs - 1);
        }
    }

    private static void Imu(Fields fields, ImuSetup imu)
    {
        imu.Kind = (ImuKind)fields.Small((int)imu.Kind, byte.MaxValue);
        imu.Spi = fields.Flag(imu.Spi != null) ? Spi(fields, imu.Spi ?? new SpiBus()) : null;
        imu.I2c = fields.Flag(imu.I2c != null) ? I2c(fields, imu.I2c ?? new I2cBus()) : null;
        imu.Select = fields.Number(imu.Select);
        imu.MagnetometerSelect = fields.Number(imu.MagnetometerSelect);
    }

    private static void KindAndBus(Fields fields, LimbSetup limb)
    {
        limb.Kind = (ActuatorKind)fields.Small((int)limb.Kind, byte.MaxValue);
        limb.I2c = fields.Flag(limb.I2c != null) ? I2c(fields, limb.I2c ?? new I2cBus()) : null;
        limb.I2cAddress = fields.Number(limb.I2cAddress);
        limb.Uart = fields.Flag(limb.Uart != null) ? Serial(fields, limb.Uart ?? new Uart()) : null;
    }

    private static void SecondKind(Fields fields, LimbSetup limb)
    {
        limb.Second ??= new LimbSetup();
        KindAndBus(fields, limb.Second);
        limb.SecondFromDof = fields.Small(limb.SecondFromDof, MaxCount);
    }

    private static void Limb(Fields fields, LimbSetup limb)
    {
        KindAndBus(fields, limb);
        limb.GripDof = fields.Number(limb.GripDof);
        limb.GripCurrentMa = fields.Number(limb.GripCurrentMa);
        int dofs = fields.Small(limb.Dofs.Length, MaxCount);
        limb.Dofs = fields.Reading ? new DofSetup[dofs] : limb.Dofs;
        for (int index = 0; index < dofs; index++)
        {
            limb.Dofs[index] = Dof(fields, limb.Dofs[index] ?? new DofSetup());
        }
    }

    private static DofSetup Dof(Fields fields, DofSetup dof)
    {
        dof.Name = fields.Text(dof.Name);
        dof.Mode = (DofMode)fields.Small((int)dof.Mode, (int)DofMode.Position);
        dof.TravelMs = fields.Number(dof.TravelMs);
        int joints = fields.Small(dof.Joints.Length, MaxCount);
        dof.Joints = fields.Reading ? new JointSetup[joints] : dof.Joints;
        for (int index = 0; index < joints; index++)
        {
            JointSetup joint = dof.Joints[index] ?? new JointSetup();
            joint.Output = fields.Number(joint.Output);
            joint.SecondOutput = fields.Number(joint.SecondOutput);
            joint.Min = fields.Number(joint.Min);
            joint.Neutral = fields.Number(joint.Neutral);
            joint.Max = fields.Number(joint.Max);
            joint.Reversed = fields.Flag(joint.Reversed);
            dof.Joints[index] = joint;
        }

        return dof;
    }

    private static void Panel(Fields fields, PanelSetup panel)
    {
        panel.ButtonPin = fields.Number(panel.ButtonPin);
        panel.StopPin = fields.Number(panel.StopPin);
        panel.LedPin = fields.Number(panel.LedPin);
        panel.BuzzerPin = fields.Number(panel.BuzzerPin);
        panel.HeartbeatPin = fields.Number(panel.HeartbeatPin);
        panel.EnablePin = fields.Number(panel.EnablePin);
        panel.BatteryPin = fields.Number(panel.BatteryPin);
        panel.BatteryMvPerVolt = fields.Number(panel.BatteryMvPerVolt);
        panel.BatteryWarnMv = fields.Number(panel.BatteryWarnMv);
        panel.BatteryStopMv = fields.Number(panel.BatteryStopMv);
    }

    private static SpiBus Spi(Fields fields, SpiBus bus)
    {
        bus.Number = fields.Number(bus.Number);
        bus.ClockPin = fields.Number(bus.ClockPin);
        bus.MosiPin = fields.Number(bus.MosiPin);
        bus.MisoPin = fields.Number(bus.MisoPin);
        return bus;
    }

    private static I2cBus I2c(Fields fields, I2cBus bus)
    {
        bus.Number = fields.Number(bus.Number);
        bus.DataPin = fields.Number(bus.DataPin);
        bus.ClockPin = fields.Number(bus.ClockPin);
        return bus;
    }

    private static Uart Serial(Fields fields, Uart uart)
    {
        uart.Number = fields.Number(uart.Number);
        uart.TxPin = fields.Number(uart.TxPin);
        uart.RxPin = fields.Number(uart.RxPin);
        uart.DirectionPin = fields.Number(uart.DirectionPin);
        uart.Baud = fields.Number(uart.Baud);
        return uart;
    }

    /// <summary>With a reader, each method returns the next stored value; without, it stores and returns its argument.</summary>
    private sealed class Fields(ByteReader? reader, ByteWriter? writer)
    {
        public bool Reading => reader != null;

        public int Number(int value)
        {
            writer?.WriteInt32(value);
            return reader == null ? value : reader.ReadInt32();
        }

        public int Small(int value, int max)
        {
            writer?.WriteByte(value);
            int result = reader == null ? value : reader.ReadByte();
            BadDataException.Require(result <= max, "it holds a value that this release does not know");
            return result;
        }

        public bool Flag(bool value) => Small(value ? 1 : 0, 1) == 1;

        public string Text(string value)
        {
            char[] letters = new char[Small(value.Length, MaxCount)];
            for (int index = 0; index < letters.Length; index++)
            {
                letters[index] = (char)Small(Reading ? 0 : value[index], '~');
            }

            return new string(letters);
        }
    }
}

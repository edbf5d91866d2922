using EmgForce.Control;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Dsp;

namespace EmgForce.Boards.Reading;

/// <summary>The keys of a description, and the type and range of each.</summary>
internal static class BoardReader
{
    private const int MaxNameLength = 32;
    private const int MaxBatteryMv = 30_000;

    public static BoardDescription Read(Section root)
    {
        var setup = new BoardSetup { Name = Name(root, "name") };
        Processor processor = root.Choice("processor", Processor.All, option => option.Name, out bool known);
        var board = new BoardDescription(setup, processor)
        {
            Summary = root.Text("summary", text => text.Length <= 100, "a text of up to 100 characters", required: false),
            StrappingChecked = root.Numbers("strapping_checked", 0, BusReader.MaxPin, 0, 8),
            Linux = processor.IsLinux ? root.Child("linux", Linux) : null,
            NanoffTarget =
                known && !processor.IsLinux ? root.Choice("nanoff_target", processor.NanoffTargets, name => name, out _) : null,
        };
        setup.ProcessorName = processor.Name;
        setup.Platform = processor.IsLinux ? Platform.Linux : Platform.Esp32;
        setup.Profile = root.Choice("profile", RuntimeProfile.Stock, RuntimeProfile.Accelerated);
        setup.FrontEnd = root.Child("front_end", FrontEnd) ?? new();
        setup.Imu = root.Child("imu", Imu, required: false) ?? new();
        setup.Limb = root.Child("limb", limb => LimbReader.Read(limb, processor), required: false) ?? new();
        setup.Panel = root.Child("panel", Panel, required: false) ?? new();
        setup.Link = root.Child("link", link =>
        {
            setup.LinkIsolated = link.Flag("isolated", required: true);
            return BusReader.Uart(link, processor, mayBeHalfDuplex: false);
        }) ?? new();
        if (known)
        {
            root.RefuseUnknownKeys();
        }

        return board;
    }

    /// <summary>Names end up in BDF headers, CSV columns and folder names, so they keep to plain ASCII.</summary>
    public static string Name(Section section, string key, bool required = true) => section.Text(
        key,
        name => name.Length is > 0 and <= MaxNameLength && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_'),
        $"a name of up to {MaxNameLength} letters, digits, - and _",
        required);

    private static FrontEndSetup FrontEnd(Section frontEnd) => new()
    {
        Spi = frontEnd.Child("spi", BusReader.Spi) ?? new(),
        SelectPins = frontEnd.Numbers("cs", 0, BusReader.MaxPin, 1, 2),
        DaisyChained = frontEnd.Flag("daisy_chained"),
        DataReadyPin = frontEnd.Pin("drdy"),
        ResetPin = frontEnd.OptionalPin("reset"),
        StartPin = frontEnd.OptionalPin("start"),
        PowerDownPin = frontEnd.OptionalPin("pwdn"),
        Channels = frontEnd.Number("channels", 1, SignalPlan.MaxChannels),
        RateHz = frontEnd.Number("rate_hz", 1, 32_000),
        MainsHz = frontEnd.Number("mains_hz", 0, 1000),
        PairInputs = PairInputs(frontEnd),
        SeparateMuscles =
            frontEnd.Text("electrodes", text => text is "ring" or "separate", "one of ring, separate", required: false) == "separate",
    };

    // Descriptions count inputs from 1, as the chip's pins do.
    private static int[]? PairInputs(Section frontEnd)
    {
        int[][] pairs = frontEnd.Children<int[]>(
            "srb1_pairs", frontEnd.Has("srb1_pairs") ? 1 : 0, PairFormer.MostInputs / 2,
            pair => [pair.Number("plus", 1, PairFormer.MostInputs) - 1, pair.Number("minus", 1, PairFormer.MostInputs) - 1]);
        return pairs.Length == 0 ? null : [.. pairs.SelectMany(pair => pair)];
    }

    private static ImuSetup Imu(Section section)
    {
        ImuKind[] kinds = [.. Enum.GetValues<ImuKind>().Except([ImuKind.None]).OrderBy(Words.Of, StringComparer.Ordinal)];
        var imu = new ImuSetup { Kind = section.Choice("kind", kinds, Words.Of, out bool known) };
        bool hasMagnetometer = imu.Spec?.Magnetometer is not null;
        if (!known)
        {
            section.SkipRest();
        }
        else if (section.Has("i2c") || (section.Has("address") && !section.Has("spi")))
        {
            imu.I2c = section.Child("i2c", BusReader.I2c);
            imu.Select = section.Address("address");
            imu.MagnetometerSelect = hasMagnetometer ? section.Address("magnetometer_address") : Pin.None;
        }
        else
        {
            imu.Spi = section.Child("spi", BusReader.Spi);
            imu.Select = section.Pin("cs");
            imu.MagnetometerSelect = hasMagnetometer ? section.Pin("magnetometer_cs") : Pin.None;
        }

        return imu;
    }

    private static PanelSetup Panel(Section section)
    {
        var panel = new PanelSetup
        {
            ButtonPin = section.OptionalPin("button"),
            StopPin = section.OptionalPin("stop"),
            LedPin = section.OptionalPin("led"),
            BuzzerPin = section.OptionalPin("buzzer"),
            HeartbeatPin = section.OptionalPin("heartbeat"),
            EnablePin = section.OptionalPin("enable"),
        };
        return section.Child("battery", battery => AddBattery(battery, panel), required: false) ?? panel;
    }

    private static PanelSetup AddBattery(Section battery, PanelSetup panel)
    {
        panel.BatteryPin = battery.Pin("pin");
        panel.BatteryMvPerVolt = battery.Number("mv_per_volt", 1000, MaxBatteryMv);
        panel.BatteryWarnMv = battery.Number("warn_mv", 1000, MaxBatteryMv);
        panel.BatteryStopMv = battery.Number("stop_mv", 1000, MaxBatteryMv);
        return panel;
    }

    private static LinuxDevices Linux(Section linux) => new(
        linux.Number("gpio_chip", 0, BusReader.MaxBus),
        linux.Children("uarts", 0, 8, uart => new LinuxUart(
            uart.Number("uart", 0, BusReader.MaxBus),
            uart.Text("device", path => path.StartsWith('/') && !path.Any(char.IsControl), "a path such as /dev/ttyUSB0"))),
        linux.Children("pwms", 0, 64, pwm => new LinuxPwm(
            pwm.Pin("pin"), pwm.Number("chip", 0, BusReader.MaxBus), pwm.Number("channel", 0, BusReader.MaxBus))));
}

using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;
using MathNet.Numerics.Statistics;

namespace EmgForce.Client.SelfTest;

/// <summary>Judges the converter and the electrodes from what was captured.</summary>
internal sealed class FrontEndChecks(WiringAdvice advice)
{
    public const string IdStep = "ID", ReadBackStep = "read-back", RateStep = "DRDY rate";
    public const string TestSignalStep = "test signal", NoiseStep = "noise", ElectrodesStep = "electrodes";

    private const string AsWritten = "every register as written";

    // The chip's own clock may be 2.5 % off, and the count is only known to a hop.
    private const double RateTolerance = 0.05;
    private const double MostLost = 0.005;
    private const double TestSignalHz = 1.953;

    /// <summary>This also covers the thermal noise of a channel's two 100 kΩ resistors, which skin far exceeds.</summary>
    private const double NoiseOverTypical = 4;

    /// <summary>A working converter's noise spans several counts, and this is less than one.</summary>
    private const double DeadOverTypical = 0.1;
    private const string DeadCure = "The amplifier is dead: it gives not even its own noise. Check AVDD and AVSS, and then "
        + "replace the chip.";
    private const string ShortCure = "The inputs are shorted: they give only the amplifier's own noise. Look for jumpers or "
        + "solder across them, leads that touch, or gel that joins the electrodes.";

    public StepResult Id(FrontEndInfo frontEnd)
    {
        FrontEndFailure failure = frontEnd.Failure;
        string chip = failure.Chip > 0 ? " from the second chip" : "";
        (string expected, string actual) = failure.Fault switch
        {
            FrontEndFault.TooFewChannels => ($"{failure.Expected} channels", $"{failure.Actual}"),
            FrontEndFault.UnsupportedRate or FrontEndFault.NoChannels => ("a usable description", $"the value {failure.Actual}"),
            _ when failure.Fault == FrontEndFault.None || IsReadBack(failure) =>
                ("an ADS1299 or ADS129x", Wording.Of(frontEnd.Chip)),
            _ => ($"an ID such as 0x{failure.Expected:X2}", $"0x{failure.Actual:X2}{chip}"),
        };
        return StepResult.Of(
            IdStep, failure.Fault == FrontEndFault.None || IsReadBack(failure), expected, actual, advice.For(failure));
    }

    public StepResult ReadBack(FrontEndFailure failure) => failure.Fault == FrontEndFault.None
        ? StepResult.Of(ReadBackStep, true, AsWritten, AsWritten, "")
        : StepResult.Of(
            ReadBackStep, false, $"0x{failure.Expected:X2} in register 0x{failure.Register:X2} of chip {failure.Chip + 1}",
            $"0x{failure.Actual:X2}", advice.For(failure));

    public StepResult Rate(Capture capture)
    {
        (BoardInfo start, BoardInfo end) = (capture.Start, capture.End);
        string expected = $"{start.RateHz} Hz ± {100 * RateTolerance} %";
        int misframed = end.Counters.MisframedFrames - start.Counters.MisframedFrames;
        int lost = end.Counters.LostFrames - start.Counters.LostFrames;
        int restarts = end.Counters.FrontEndRestarts - start.Counters.FrontEndRestarts;
        double seconds = (end.UptimeUs - start.UptimeUs) / 1e6, allowed = MostLost * seconds * start.RateHz;
        double rateHz = ((int)(end.Status.LastSample - start.Status.LastSample) - lost) / seconds;
        (string? actual, string cause) = true switch
        {
            _ when misframed > allowed =>
                ($"{misframed} frames without their status mark",
                    $"Check {advice.DataReady} for a short to ground, and {advice.Bus} for noise."),
            _ when !capture.Blocks.Any() => ("no frames at that pace", advice.NoFrames),
            _ when restarts > 0 =>
                ($"frames that stopped or ran wild {restarts} times", $"Check the chip's supplies, and {advice.DataReady}."),
            _ when lost > allowed =>
                ($"{lost} frames missed in {seconds:0.0} s", $"Check {advice.DataReady} for a loose contact."),
            _ when !(Math.Abs(rateHz / start.RateHz - 1) <= RateTolerance) =>
                ($"{rateHz:0} Hz", $"Check CLKSEL and the 2.048 MHz clock, and {advice.DataReady} for a short."),
            _ => (null, ""),
        };
        return StepResult.Of(RateStep, actual is null, expected, actual ?? $"{rateHz:0} Hz", cause);
    }

    public StepResult TestSignal(Capture capture)
    {
        // The ADS1299's datasheet gives both the reference / 2400 and 1 mV; on an ADS129x the two agree.
        double[] expectedUv = IsAds1299(capture) ? [1875, 1000] : [1000];
        var waves = capture.Microvolts().Select(samples =>
        {
            double low = samples.Percentile(10), high = samples.Percentile(90), middle = (low + high) / 2;
            int edges = samples.Zip(samples.Skip(1)).Count(pair => pair.First > middle != pair.Second > middle);
            return (Uv: (high - low) / 2, Hz: edges / 2.0 / samples.Length * capture.Start.RateHz);
        }).ToArray();
        int bad = Mask(waves, wave =>
            !expectedUv.Any(uv => Math.Abs(wave.Uv / uv - 1) < 0.1) || !(Math.Abs(wave.Hz - TestSignalHz) < 1));
        var shown = waves[bad == 0 ? 0 : int.TrailingZeroCount(bad)];
        return StepResult.Of(
            TestSignalStep, bad == 0, $"±{expectedUv[0]} µV at 2 Hz", $"±{shown.Uv:0} µV at {shown.Hz:0} Hz{On(bad)}",
            int.PopCount(bad) == waves.Length
                ? $"Check AVDD and AVSS, the capacitors on VREFP and VCAP1 to VCAP4, and {advice.Bus}."
                : "Those channels are damaged or, on a second chip, lack its clock, supplies or data line.");
    }

    public static StepResult Noise(Capture capture)
    {
        double limitUv = NoiseOverTypical * TypicalNoiseUv(capture);
        double[] noiseUv = RmsUv(capture);
        int dead = Mask(noiseUv, uv => uv < DeadOverTypical * TypicalNoiseUv(capture));
        if (dead != 0)
        {
            return StepResult.Of(NoiseStep, false, $"about {TypicalNoiseUv(capture):0.00} µV rms", $"a constant{On(dead)}", DeadCure);
        }

        int bad = Mask(noiseUv, uv => !(uv <= limitUv));
        return StepResult.Of(
            NoiseStep, bad == 0, $"at most {limitUv:0.00} µV rms", $"up to {noiseUv.Max():0.00} µV rms{On(bad)}",
            "The inputs are shorted inside the chip, so this is the analog supply or the reference. Check their capacitors, "
            + "and keep motors and switching regulators off that supply.");
    }

    /// <param name="worn">Without a wearer, only inputs that are dead or shorted count against the board.</param>
    public static StepResult Electrodes(Capture capture, bool worn)
    {
        BoardStatus[] statuses =
            [.. capture.Received.OfType<BoardStatus>().Where(s => s.Conditions.Length == capture.Start.Channels)];
        if (statuses.Length == 0)
        {
            return StepResult.Of(ElectrodesStep, false, "every channel good", "no samples", "Check the chip's supplies.");
        }

        ChannelCondition[] usual = [.. Enumerable.Range(0, capture.Start.Channels)
            .Select(channel => statuses.CountBy(status => status.Conditions[channel]).MaxBy(count => count.Value).Key)];

        // The board learns from a model how quiet is too quiet, and the bench has none. An input at the rail is constant too.
        double typicalUv = TypicalNoiseUv(capture);
        (string Words, string Cure)?[] findings = [.. usual.Zip(RmsUv(capture), (condition, uv) => condition switch
        {
            ChannelCondition.Good or ChannelCondition.Flat when uv < DeadOverTypical * typicalUv => ("a dead amplifier", DeadCure),
            ChannelCondition.Good or ChannelCondition.Flat when uv <= NoiseOverTypical * typicalUv => ("shorted inputs", ShortCure),
            _ when condition == ChannelCondition.Good || !worn => ((string, string)?)null,
            _ => (Wording.Of(condition), Wording.Cure(condition)),
        })];
        (string Words, string Cure)[] bad = [.. findings.OfType<(string, string)>().Distinct()];
        if (!worn && bad.Length == 0)
        {
            return StepResult.Skip(ElectrodesStep, "needs a wearer; run 'emgforce device selftest' with one");
        }

        return StepResult.Of(
            ElectrodesStep, bad.Length == 0, "every channel good",
            bad.Length == 0 ? $"all {usual.Length} good" : string.Join(
                "; ", bad.Select(finding => finding.Words + On(Mask(findings, each => each == finding)))),
            usual.All(condition => condition == ChannelCondition.LeadOff)
                ? "Nobody is wearing the electrodes, or the bias electrode or the connector is off."
                : string.Join(' ', bad.Select(finding => finding.Cure)));
    }

    private static double TypicalNoiseUv(Capture capture) =>
        (IsAds1299(capture) ? 0.14 : 0.3) * Math.Sqrt(capture.Start.RateHz / 250.0);

    private static double[] RmsUv(Capture capture) => [.. capture.Microvolts().Select(samples => samples.StandardDeviation())];

    private static bool IsReadBack(FrontEndFailure failure) =>
        failure.Register > 0 && failure.Fault is FrontEndFault.ReadBackMismatch or FrontEndFault.BitShift;

    private static bool IsAds1299(Capture capture) =>
        capture.Start.FrontEnd.PicovoltsPerCount == Ads1299Driver.Ads1299PicovoltsPerCount;

    private static int Mask<T>(T[] channels, Func<T, bool> isSet) =>
        channels.Select((each, index) => isSet(each) ? 1 << index : 0).Sum();

    private static string On(int mask) => mask == 0 ? "" : $" on channel {Wording.Channels(mask)}";
}

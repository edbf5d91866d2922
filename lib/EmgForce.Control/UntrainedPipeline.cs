using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>What runs without a model: enough to record and to judge the electrodes. Its estimates are all 0.</summary>
internal static class UntrainedPipeline
{
    private const int HopMs = 48;
    private const int SettleHops = 8;

    // Generous bounds for any wearer, at about 45 counts to the microvolt.
    private const int CountsPerMillivolt = 45_000;

    public static Model For(FrontEndSetup board) => For(board, board.Channels);

    public static Model For(FrontEndSetup board, int channels)
    {
        int hopSamples = board.RateHz * HopMs / 1000;
        int[] poles = Poles(board.RateHz);
        int notch = board.MainsHz == 60 ? 2 : 0;
        FilterSection[] sections =
        [
            new(SectionKind.Difference, 0, 0),
            new(SectionKind.Notch, poles[notch], poles[notch + 1]),
        ];
        return Over(
            new SignalPlan(board.RateHz, hopSamples, sections, new int[channels], 1 << (int)SumKind.Length),
            [new DofShaping(Effort.Full, 0, 0, 1)]);
    }

    /// <summary>The same behind any filters, and with an output for each entry of the shaping.</summary>
    public static Model Over(SignalPlan signal, DofShaping[] shaping)
    {
        int channels = signal.Channels, hopSamples = signal.HopSamples;
        var limits = new ChannelLimits[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            limits[channel] = channel > 0 ? limits[0] : new ChannelLimits
            {
                FlatLength = hopSamples / 2,
                QuietLength = hopSamples * CountsPerMillivolt / 30,
                MaxLength = hopSamples * 10 * CountsPerMillivolt,
                MaxSwing = 20 * CountsPerMillivolt,
                MaxHum = CountsPerMillivolt * 200 / signal.RateHz * 200 / signal.RateHz,
                MaxStill = hopSamples / 2,
            };
        }

        return new Model(
            signal,
            new InputPlan(
                SettleHops,
                [new Feature(SumKind.Length, TimeScale.Leaky, 2, Transform.Log)],
                0,
                new InputScaling(new int[channels], new int[channels], 0),
                limits,
                new LossPlan(0, 0, 0)),
            new Network([new DenseLayer(new short[channels * shaping.Length], new int[shaping.Length], 0)]),
            shaping,
            new byte[0]);
    }

    /// <summary>A1 and A2 of the 50 and 60 Hz notches, as the desktop designs them.</summary>
    private static int[] Poles(int rateHz) => rateHz switch
    {
        250 => [-2_468_060, 3_792_504, -501_496, 3_792_504],
        500 => [-6_620_110, 3_988_602, -5_965_082, 3_988_602],
        1000 => [-7_879_024, 4_090_192, -7_702_730, 4_090_192],
        _ => [-8_233_596, 4_141_926, -8_188_572, 4_141_926],
    };
}

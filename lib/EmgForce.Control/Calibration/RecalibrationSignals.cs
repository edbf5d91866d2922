using EmgForce.Control.Panel;

namespace EmgForce.Control.Calibration;

/// <summary>What recalibration shows and sounds. A pattern has a bit per beat, and is read from the right.</summary>
internal static class RecalibrationSignals
{
    private const int Steady = 0xFFFFFF, Flicker = 0x555555, Blink = 0x333333, Wink = 0x041041;

    public static void Warning(Indicator indicator) => indicator.Play(Blink, Blink);

    public static void Waiting(Indicator indicator) => indicator.Play(Flicker, 0);

    public static void Cue(Indicator indicator, int effort, bool isPair)
    {
        bool strong = effort > RecalibrationScript.LightEffort || -effort > RecalibrationScript.LightEffort;
        indicator.Play(effort == 0 ? 0 : Steady, effort == 0 ? 0 : isPair ? 0b10101 : strong ? 0b101 : 0b1);
    }

    public static void Outcome(Indicator indicator, RecalibrationOutcome outcome)
    {
        int pattern = outcome switch
        {
            RecalibrationOutcome.Improved => 0b11111111_0_1_0_1,
            RecalibrationOutcome.Undone => 0b1_0_1_0_11111111,
            RecalibrationOutcome.PoorContact => Wink,
            RecalibrationOutcome.Interrupted => 0b111,
            _ => 0b111111_000_111111,
        };
        indicator.Play(pattern, pattern);
    }
}

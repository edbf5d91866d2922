using EmgForce.Control;

namespace EmgForce.Boards.Checks;

/// <summary>Whether a board that is wired referentially can form its pairs.</summary>
internal static class PairChecks
{
    /// <summary>Forming a pair costs more than filtering it, so a stock board can record only half as many channels.</summary>
    private const int MostSamplesPerSecond = 1000;

    public static void Run(BoardSetup board, Findings findings)
    {
        FrontEndSetup frontEnd = board.FrontEnd;
        if (frontEnd.PairInputs is not { } inputs)
        {
            return;
        }

        findings.RefuseIf(frontEnd.Channels != inputs.Length / 2,
            $"front_end.channels is {frontEnd.Channels}, but each of srb1_pairs is one channel. Make it {inputs.Length / 2}.");
        foreach ((int input, int count) in inputs.CountBy(input => input))
        {
            findings.RefuseIf(count > 1, $"Input {input + 1} is in front_end.srb1_pairs {count} times. Use each input once.");
        }

        findings.RefuseIf(frontEnd.SelectPins.Length > 1 || frontEnd.DaisyChained,
            "front_end.srb1_pairs works with one ADS1299. Remove the second, or wire the electrodes in pairs.");
        findings.RefuseIf(board.Profile == RuntimeProfile.Accelerated,
            "The accelerator cannot form front_end.srb1_pairs. Use the stock profile, or wire the electrodes in pairs.");
        findings.RefuseIf(board.Profile == RuntimeProfile.Stock && inputs.Length / 2 * frontEnd.RateHz > MostSamplesPerSecond,
            $"The stock profile cannot form {inputs.Length / 2} pairs at {frontEnd.RateHz} SPS. Stay within 4 at 250 or 2 at 500.");
    }
}

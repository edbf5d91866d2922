using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Devices.Ads1299;

namespace EmgForce.Boards.Checks;

/// <summary>Whether the chips, the runtime and the link can carry the signal.</summary>
internal static class CapacityChecks
{
    private const int ChannelsPerChip = 8;
    private const int StockRateHz = 500;
    private static readonly int[] CommonBauds = [115_200, 460_800, 921_600, 2_000_000];

    public static void Run(BoardSetup board, Findings findings)
    {
        FrontEndSetup frontEnd = board.FrontEnd;
        int chips = frontEnd.DaisyChained ? 2 : frontEnd.SelectPins.Length;
        string signal = $"{frontEnd.Channels} channels at {frontEnd.RateHz} SPS";
        findings.RefuseIf(frontEnd.DaisyChained && frontEnd.SelectPins.Length > 1,
            $"A daisy chain has one chip select, not GPIO {string.Join(" and ", frontEnd.SelectPins)}. "
            + "Remove one, or daisy_chained.");
        findings.RefuseIf(frontEnd.Channels > chips * ChannelsPerChip,
            $"{frontEnd.Channels} channels need two ADS1299s. Add a second pin to front_end.cs, or set daisy_chained.");
        findings.RefuseIf(!Ads1299Driver.Supports(frontEnd.RateHz),
            $"front_end.rate_hz is {frontEnd.RateHz}. Make it 250, 500, 1000 or 2000.");
        findings.RefuseIf(frontEnd.MainsHz is not (50 or 60), $"front_end.mains_hz is {frontEnd.MainsHz}. Make it 50 or 60.");

        // Each frame costs bus calls however few its channels, hence the second limit.
        bool pastStock = frontEnd.Channels * frontEnd.RateHz > ModelFit.StockSamplesPerSecond || frontEnd.RateHz > StockRateHz;
        findings.RefuseIf(board.Profile == RuntimeProfile.Stock && pastStock,
            $"The stock profile cannot keep up with {signal}. Stay within 8 at 250 or 4 at 500, or use the accelerated profile.");

        // Ten bits a byte, 15 % of framing, and a quarter to spare for status, replies and catching up.
        int frameBytes = (4 * chips) + (3 * frontEnd.Channels);
        double neededBaud = 10.0 * frameBytes * frontEnd.RateHz * 1.15 * 1.25;
        findings.RefuseIf(board.Link.Baud < neededBaud,
            $"link.baud is {board.Link.Baud}, but recording {signal} needs {neededBaud:0}. "
            + $"Raise it to {CommonBauds.FirstOrDefault(baud => baud >= neededBaud, CommonBauds[^1])}.");
    }
}

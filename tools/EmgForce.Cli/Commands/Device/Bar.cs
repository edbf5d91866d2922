namespace EmgForce.Cli.Commands.Device;

internal static class Bar
{
    /// <summary>A share from 0 to 1.</summary>
    public static string Of(double share, int width) =>
        new string('█', (int)Math.Round(Math.Clamp(share, 0, 1) * width)).PadRight(width, '·');

    /// <summary>A share from -1 to 1, to either side of a centre line.</summary>
    public static string Signed(double share, int halfWidth) =>
        $"{string.Concat(Of(-share, halfWidth).Reverse())}│{Of(share, halfWidth)}";
}

namespace EmgForce.Recordings;

/// <summary>A signal to be written, in which the code ±<c>FullCode</c> stands for ±<c>FullScale</c> units.</summary>
internal sealed record BdfSignal(string Label, SignalRole Role, string Unit, int FullScale, int FullCode = BdfSignal.LargestCode)
{
    public const int LargestCode = (1 << 23) - 1;

    /// <summary>The header has eight characters for a limit, and one is its sign.</summary>
    public const int LargestScale = 9_999_999;
    public const int LabelLength = 16;
    public const int UnitLength = 8;

    /// <summary>Whether a header field of this width keeps the text as it is.</summary>
    public static bool Fits(string text, int width) =>
        text.Length <= width && text == text.Trim() && !text.AsSpan().ContainsAnyExceptInRange(' ', '~');

    public int CodeOf(double value) => (int)Math.Round(Math.Clamp(value / FullScale, -1, 1) * FullCode);
}

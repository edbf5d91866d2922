namespace EmgForce.Recordings.Formats.Edf;

/// <summary>Spreads a signal's values over 24 bits. Whole numbers that fit are stored as they are.</summary>
internal sealed class BdfScale
{
    private const int LowestCode = -BdfSignal.LargestCode - 1;
    private const int LowestWhole = -BdfSignal.LargestScale;
    private const int HighestWhole = 99_999_999;

    private readonly double _low;
    private readonly double _codesPerUnit;

    public BdfScale(float[] samples)
    {
        double low = samples.Min(), high = samples.Max();
        bool whole = high - low < BdfSignal.LargestCode && low > LowestWhole && high < HighestWhole
            && Array.TrueForAll(samples, float.IsInteger);

        // The format has no place for a range of nothing.
        double margin = high > low ? 0 : whole ? 1 : Math.Abs(high);
        Physical = (Limit(low - margin, MidpointRounding.ToNegativeInfinity), Limit(high + margin, MidpointRounding.ToPositiveInfinity));
        (_low, high) = (Parse(Physical.Min), Parse(Physical.Max));
        int span = whole ? (int)(high - _low) : BdfSignal.LargestCode - LowestCode;
        int first = whole && _low >= LowestCode && high <= BdfSignal.LargestCode ? (int)_low : LowestCode;
        Digital = (first, first + span);
        _codesPerUnit = span / (high - _low);
    }

    public (string Min, string Max) Physical { get; }

    public (int Min, int Max) Digital { get; }

    public int CodeOf(float value) => Math.Clamp(Digital.Min + (int)Math.Round((value - _low) * _codesPerUnit), Digital.Min, Digital.Max);

    /// <summary>The nearest number on the outer side that fits the field. An exponent, which some readers refuse, comes last.</summary>
    private static string Limit(double value, MidpointRounding outward)
    {
        int exponent = value == 0 || Math.Abs(value) is >= 1e-5 and <= BdfSignal.LargestScale
            || (value is > 0 and <= HighestWhole && double.IsInteger(value)) ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value)));
        double mantissa = value / Math.Pow(10, exponent);
        return Enumerable.Range(0, 7).Reverse()
            .Select(decimals => (Math.Round(mantissa, decimals, outward) + 0.0).ToString("0.######", CultureInfo.InvariantCulture)
                + (exponent == 0 ? "" : FormattableString.Invariant($"E{exponent}")))
            .First(text => text.Length <= BdfHeader.NumberWidth);
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}

namespace EmgForce.Dsp;

internal enum SectionKind
{
    HighPass,
    Notch,
    LowPass,

    /// <summary>(1 - z⁻¹) / 2, with no poles. Only the first section may be one.</summary>
    Difference,
}

/// <summary>
/// A second-order section (B0 + B1 z⁻¹ + B0 z⁻²) / (1 + A1 z⁻¹ + A2 z⁻²) in Q22. The zeros follow from the kind and
/// the poles, so that the pass band has unit gain and a high-pass removes an offset exactly, whatever a file says.
/// </summary>
internal sealed class FilterSection
{
    public const int FractionBits = 22;
    public const int One = 1 << FractionBits;

    /// <summary>With inputs and outputs within ±2^38, the five products stay below 7 × 2^60.</summary>
    public const long StateLimit = 1L << 38;

    public readonly SectionKind Kind;
    public readonly int A1;
    public readonly int A2;
    public readonly int B0;
    public readonly int B1;

    public FilterSection(SectionKind kind, int a1, int a2)
    {
        Kind = kind;
        A1 = a1;
        A2 = a2;
        long one = One;
        B0 = (int)(kind == SectionKind.Notch ? (one + a2) / 2
            : kind == SectionKind.HighPass ? (one - a1 + a2) / 4
            : (one + a1 + a2) / 4);
        B1 = kind == SectionKind.Notch ? a1 : (kind == SectionKind.HighPass ? -2 : 2) * B0;
    }

    /// <summary>
    /// Whether the section may run: its poles keep clear of the unit circle and its gain never passes 1.16. A notch is
    /// half of one plus an all-pass, so it never passes 1; the others must have a Q of at most 1.
    /// </summary>
    public bool IsBounded()
    {
        if (Kind == SectionKind.Difference)
        {
            return A1 == 0 && A2 == 0;
        }

        long one = One;
        long atDc = one + A1 + A2;
        long atNyquist = one - A1 + A2;
        long damping = one - A2;
        if (A2 < 0 || damping < One >> 10 || atDc < One >> 12 || atNyquist < One >> 12)
        {
            return false;
        }

        return Kind == SectionKind.Notch || atDc * atNyquist <= 4 * damping * damping;
    }

    /// <summary>Filters one value, saturating. The state is x1, x2, y1, y2, from <paramref name="at"/> on.</summary>
    internal long Next(long x, long[] state, int at)
    {
        long x1 = state[at];
        long y1 = state[at + 2];
        long y = ((B0 * (x + state[at + 1])) + (B1 * x1) - (A1 * y1) - (A2 * state[at + 3])) >> FractionBits;
        y = y > StateLimit ? StateLimit : y < -StateLimit ? -StateLimit : y;
        state[at] = x;
        state[at + 1] = x1;
        state[at + 2] = y;
        state[at + 3] = y1;
        return y;
    }
}

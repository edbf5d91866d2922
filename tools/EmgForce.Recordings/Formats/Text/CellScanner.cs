namespace EmgForce.Recordings.Formats.Text;

/// <summary>Walks the cells of a line. A position past the line's length means that none is left.</summary>
internal static class CellScanner
{
    private const int MostDigits = 19;

    // Every one of these is exact in a double.
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>Takes any cell, without its quotation marks. One that is never closed is just a character.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Next(ReadOnlySpan<byte> line, byte separator, ref int at, out ReadOnlySpan<byte> cell)
    {
        while (at < line.Length && (line[at] == ' ' || (line[at] == '\t' && separator != '\t')))
        {
            at++;
        }

        if (at > line.Length || (at == line.Length && separator == ' '))
        {
            cell = [];
            return false;
        }

        ReadOnlySpan<byte> rest = line[at..];
        int quoted = rest is [(byte)'"', ..] ? QuotedLength(rest) : 0;
        int length = separator == ' ' ? rest[quoted..].IndexOfAny(separator, (byte)'\t') : rest[quoted..].IndexOf(separator);
        length = length < 0 ? rest.Length : quoted + length;
        at += length + 1;
        cell = rest[..length].TrimEnd((byte)' ');
        cell = quoted > 0 && cell.Length == quoted ? cell[1..^1] : cell;
        return true;
    }

    public static bool LeavesQuoteOpen(ReadOnlySpan<byte> line, byte separator)
    {
        bool odd = line.Count((byte)'"') % 2 == 1;
        for (int at = 0; odd && Next(line, separator, ref at, out ReadOnlySpan<byte> cell);)
        {
            if (cell is [(byte)'"', ..] && QuotedLength(cell) == 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the next cell only if it is a plain number, in one pass over its bytes, as nearly all cells are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool NextNumber(ReadOnlySpan<byte> line, byte separator, byte mark, ref int at, out double value)
    {
        value = 0;
        int i = at;
        while (At(line, i) == ' ')
        {
            i++;
        }

        int negative = At(line, i) == '-' ? 1 : 0;
        int first = i += negative;
        ulong digits = Digits(line, ref i, 0);
        int count = i - first;
        int exponent = 0;
        if (At(line, i) == mark)
        {
            first = ++i;
            digits = Digits(line, ref i, digits);
            exponent = first - i;
            count -= exponent;
        }

        if ((At(line, i) | 0x20) == 'e')
        {
            byte sign = At(line, ++i);
            first = i += sign is (byte)'-' or (byte)'+' ? 1 : 0;
            int power = (int)Digits(line, ref i, 0);
            exponent = i - first is < 1 or > 3 ? int.MaxValue : exponent + (sign == '-' ? -power : power);
        }

        if (count is 0 or > MostDigits || exponent is < -22 or > 0 || (i < line.Length && line[i] != separator))
        {
            return false;
        }

        value = digits / PowersOfTen[-exponent] * (1 - 2 * negative);
        at = i + 1;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte At(ReadOnlySpan<byte> line, int index) => (uint)index < (uint)line.Length ? line[index] : (byte)0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digits(ReadOnlySpan<byte> line, ref int at, ulong value)
    {
        for (uint digit; (digit = (uint)(At(line, at) - '0')) <= 9; at++)
        {
            value = unchecked(value * 10 + digit);
        }

        return value;
    }

    private static int QuotedLength(ReadOnlySpan<byte> rest)
    {
        for (int index = 1; index < rest.Length; index++)
        {
            if (rest[index] == '"' && At(rest, ++index) != '"')
            {
                return index;
            }
        }

        return 0;
    }
}

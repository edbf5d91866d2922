namespace EmgForce.Recordings.Formats.Matlab;

/// <summary>A variable, a field or a cell, whichever version of the file it came from.</summary>
internal abstract record MatValue;

/// <summary>A real array, taken apart along its longest dimension, which is where time runs in a recording.</summary>
/// <param name="Dimensions">As MATLAB's <c>size</c> gives them.</param>
/// <param name="Vectors">In column-major order of the other dimensions; none if the array is empty.</param>
internal sealed record MatNumbers(int[] Dimensions, MatVector[] Vectors) : MatValue
{
    public static MatNumbers Empty { get; } = new([0, 0], []);

    public int Length => Vectors.Length == 0 ? 0 : Vectors[0].Samples.Length;

    public double? Scalar => Vectors is [{ Samples.Length: 1 } only] ? only.First : null;
}

internal sealed record MatText(string[] Rows) : MatValue
{
    /// <summary>The characters are in column-major order, and short rows are padded.</summary>
    public static MatText FromColumns(string characters, int rows) => new(rows <= 1 ? [Tidy(characters)] :
        [.. Enumerable.Range(0, rows).Select(row =>
            Tidy(string.Concat(Enumerable.Range(0, characters.Length / rows).Select(column => characters[(column * rows) + row]))))]);

    /// <summary>Names end up on a terminal, so they hold no control characters.</summary>
    public static string Tidy(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)).Trim();

    /// <summary>The rows of a text, or the texts in a cell array.</summary>
    public static string[] Lines(MatValue? value) => value switch
    {
        MatText text => text.Rows,
        MatList list => [.. list.Items.Select(item => Lines(item).FirstOrDefault() ?? "")],
        _ => [],
    };
}

internal sealed record MatStruct(IReadOnlyList<(string Name, MatValue Value)> Fields) : MatValue
{
    /// <summary>In any letter case; null if there is no such field.</summary>
    public MatValue? this[string name] => Fields.FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    public double? Scalar(string name) => (this[name] as MatNumbers)?.Scalar;
}

/// <summary>A cell array, or else a struct array of other than one element.</summary>
internal sealed record MatList(IReadOnlyList<MatValue> Items, bool IsCell) : MatValue;

/// <param name="Kind">What it was, such as "sparse".</param>
internal sealed record MatSkipped(string Kind) : MatValue;

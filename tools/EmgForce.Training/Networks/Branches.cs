namespace EmgForce.Training.Networks;

/// <summary>Gives each branch its own stretch of the input's rows, and stacks what they return.</summary>
internal sealed class Branches(params (int Rows, ILayer Layer)[] branches) : ILayer
{
    private readonly Matrix?[] _parts = new Matrix?[branches.Length], _partGradients = new Matrix?[branches.Length];
    private Matrix[] _outputs = [];
    private Matrix? _output, _inputGradient;

    public IEnumerable<Parameter> Parameters => branches.SelectMany(branch => branch.Layer.Parameters);

    public Matrix Forward(Matrix input)
    {
        Split(input, index => branches[index].Rows, _parts);
        _outputs = [.. branches.Select((branch, index) => branch.Layer.Forward(_parts[index]!))];
        return Stack(_outputs, ref _output);
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Split(gradient, index => _outputs[index].Rows, _partGradients);
        Matrix[] through = [.. branches.Select((branch, index) => branch.Layer.Backward(_partGradients[index]!, toInput)!)];
        return toInput ? Stack(through, ref _inputGradient) : null;
    }

    private static void Split(Matrix whole, Func<int, int> rows, Matrix?[] parts)
    {
        for (int index = 0, at = 0; index < parts.Length; index++)
        {
            float[] part = Matrix.Sized(ref parts[index], rows(index), whole.Columns).Values;
            whole.Values.AsSpan(at, part.Length).CopyTo(part);
            at += part.Length;
        }
    }

    private static Matrix Stack(Matrix[] parts, ref Matrix? buffer)
    {
        Matrix whole = Matrix.Sized(ref buffer, parts.Sum(part => part.Rows), parts[0].Columns);
        int at = 0;
        foreach (Matrix part in parts)
        {
            part.Values.CopyTo(whole.Values, at);
            at += part.Values.Length;
        }

        return whole;
    }
}

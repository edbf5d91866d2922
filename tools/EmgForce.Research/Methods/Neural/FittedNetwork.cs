namespace EmgForce.Research.Methods.Neural;

internal sealed class FittedNetwork(
    NetworkMethod method, NetworkShape shape, ColumnScale inputScale, ColumnScale targetScale, float[][] weights) : IFitted
{
    private const int WindowsAtOnce = 1024;

    public double[][] Predict(SignalSet signals, int[] positions)
    {
        if (shape.ImuAxes > signals.Imu.Length)
        {
            throw new InputException(
                $"{signals.Source?.Name ?? "The recording"} has {signals.Imu.Length} IMU axes, but this {method.Name} model "
                + $"learned from {shape.ImuAxes}. Name them with --imu, or train a model without the IMU.");
        }

        int hop = (int)Math.Round(TrainingData.HopS * shape.RateHz);
        int[] needed = [.. positions.SelectMany(Recent).Distinct().Order()];
        double[][] outputs = [.. Outputs(signals, needed)];
        return Array.ConvertAll(positions, position =>
        {
            double[][] recent = [.. Recent(position).Select(at => outputs[Array.BinarySearch(needed, at)])];
            return Enumerable.Range(0, shape.Targets).Select(target => recent.Average(row => row[target])).ToArray();
        });

        IEnumerable<int> Recent(int position) =>
            Enumerable.Range(0, method.SmoothedHops).Select(back => position - (back * hop)).Where(at => at >= 0);
    }

    public void Write(BinaryWriter writer)
    {
        shape.Write(writer);
        inputScale.Write(writer);
        targetScale.Write(writer);
        writer.WriteRows(weights);
    }

    private IEnumerable<double[]> Outputs(SignalSet signals, int[] positions)
    {
        ILayer network = method.Build(shape, new Random(0), training: false);
        foreach ((Parameter parameter, float[] values) in network.Parameters.Zip(weights))
        {
            values.CopyTo(parameter.Value.Values, 0);
        }

        var batch = new Matrix(method.InputCount(shape), Matrix.ColumnBlock);
        IEnumerable<float[]> windows = positions.Chunk(WindowsAtOnce).SelectMany(some => method.Encode(shape, signals, some));
        foreach (float[][] rows in windows.Chunk(batch.Columns))
        {
            for (int column = 0; column < rows.Length; column++)
            {
                inputScale.Standardise(rows[column]);
                ColumnScale.SetColumn(batch, column, rows[column]);
            }

            Matrix outputs = network.Forward(batch);
            for (int column = 0; column < rows.Length; column++)
            {
                double[] sums = new double[shape.Targets];
                for (int row = 0; row < outputs.Rows; row++)
                {
                    sums[row % sums.Length] += outputs[row, column];
                }

                yield return [.. sums.Select((sum, target) => targetScale.Restore(target, sum * sums.Length / outputs.Rows))];
            }
        }
    }
}

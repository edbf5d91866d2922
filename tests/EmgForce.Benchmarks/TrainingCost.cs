using System.Globalization;
using EmgForce.Benchmarks.Experiments;

namespace EmgForce.Benchmarks;

/// <summary>The whole <c>train</c> command on one cuff subject, against the scikit-learn baseline and with ten times the data.</summary>
internal sealed class TrainingCost : IMeasurement
{
    public string Name => "training-cost";

    public void Run(string[] args)
    {
        string shared = Subject.SharedFolder;
        string table = Child.Run("/usr/bin/python3", "-B", $"{shared}/tools/baseline.py", $"{shared}/data", "cuff").Output;
        double baselineS = double.Parse(table.Trim().Split(' ')[^1], CultureInfo.InvariantCulture);
        Console.WriteLine($"baseline MLP: {baselineS:0.00} s");
        string model = Path.GetTempFileName();
        foreach (string kind in args.Length > 0 ? args : new[] { SubjectScore.DefaultKind, "mlp" }.Distinct())
        {
            Child Train(int times) => Child.Emgforce(
                ["train", .. Enumerable.Repeat(Subject.Of("cuff")[0].TrainingPaths, times)
                    .SelectMany(p => p), "--model", kind, "-o", model]);
            Child once = Train(1);
            Console.WriteLine(
                $"{kind}: {once.Seconds:0.0} s, {once.Seconds / baselineS:0.00} times the baseline; {once.PeakMegabytes:0} MB");
            Child tenfold = Train(10);
            Console.WriteLine($"{kind}, each file ten times: {tenfold.Seconds / once.Seconds:0.0} times that time, "
                + $"{tenfold.PeakMegabytes / once.PeakMegabytes:0.0} times that memory");
        }

        File.Delete(model);
    }
}

using System.Globalization;

namespace EmgForce.Benchmarks;

/// <summary>The whole <c>train</c> command on one cuff subject, against the scikit-learn baseline on this machine.</summary>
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
        foreach (string kind in args.Length > 0 ? args : ["mlp"])
        {
            Child run = Child.Emgforce(["train", .. Subject.Of("cuff")[0].TrainingPaths, "--model", kind, "-o", model]);
            Console.WriteLine($"{kind}: {run.Seconds / baselineS:0.00} times the baseline's time, {run.PeakMegabytes:0} MB");
        }

        File.Delete(model);
    }
}

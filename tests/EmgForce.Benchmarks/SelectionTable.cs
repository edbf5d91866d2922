using EmgForce.Benchmarks.Experiments;
using EmgForce.Recordings;
using EmgForce.Research.Methods;
using EmgForce.Research.Selection;
using EmgForce.Training.Evaluation;

namespace EmgForce.Benchmarks;

/// <summary>Eight channels of the grid by each method, scored on the test file: selection [KIND].</summary>
internal sealed class SelectionTable : IMeasurement
{
    private const int Count = 8;

    public string Name => "selection";

    public void Run(string[] args)
    {
        Subject subject = Subject.Of("grid")[0];
        Recording[] training = subject.ReadTraining();
        Recording test = subject.ReadTest();
        string[] labels = [.. test.WithRole(SignalRole.Emg).Select(signal => signal.Label)];
        Console.WriteLine("| Method | R² | Channels |\n|---|---|---|");
        foreach (string method in Selector.Methods)
        {
            Print($"`{method}`", Selector.Select(training, new(method) { Count = Count, OfChannels = true }, _ => { }).Selection.Channels);
        }

        Print("Evenly spaced", [.. labels.Chunk(labels.Length / Count).Select(run => run[(run.Length - 1) / 2])]);
        Print("No selection", null);

        void Print(string name, string[]? channels)
        {
            var selection = SelectionFile.OfChannels(channels);
            var model = DesktopModel.Train(args.FirstOrDefault() ?? "fos", [.. training.Select(selection.Apply)], new(), _ => { });
            double? r2 = model.Estimate(test, _ => { }).Average(trace => TargetScore.Of(trace.Name, trace.Truth, trace.Estimates).R2);
            string numbers =
                channels is null ? "All" : string.Join(", ", channels.Select(label => Array.IndexOf(labels, label) + 1).Order());
            Console.WriteLine($"| {name} | {r2:0.000} | {numbers} |");
        }
    }
}

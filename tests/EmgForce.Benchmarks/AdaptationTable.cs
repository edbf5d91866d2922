using EmgForce.Benchmarks.Experiments;
using EmgForce.Recordings;
using EmgForce.Training;

namespace EmgForce.Benchmarks;

/// <summary>What the first minute of each cuff subject's first training file wins back on the test file: adaptation [KIND].</summary>
internal sealed class AdaptationTable : IMeasurement
{
    public string Name => "adaptation";

    public void Run(string[] args)
    {
        foreach (Subject subject in Subject.Of("cuff"))
        {
            Recording[] training = subject.ReadTraining();
            Recording test = subject.ReadTest();
            TrainedModel model =
                Trainer.Train(training, new TrainingOptions { Kind = args.FirstOrDefault() ?? Trainer.Auto }, _ => { }).Model;
            Console.WriteLine(
                $"{subject.Name}, {model.Description.Kind}: {AdaptationCost.Of(model, CuffShift.HalfTurned.Apply(training[0]))}");
            foreach (CuffShift shift in new[] { CuffShift.Turned, CuffShift.HalfTurned, CuffShift.Unchanged })
            {
                var found = Recovery.Of(model, training[0], test, shift);
                Console.WriteLine(
                    $"  {shift.Name,-28} R² {found.Original:0.000}, {found.Shifted:0.000} shifted, {found.Adapted:0.000} adapted"
                    + (shift == CuffShift.Unchanged ? "" : $", {found.WonBack:P0} won back")
                    + $"; {found.Adaptation.Verdict}{(found.Adaptation.Refitted ? ", refitted" : "")}; active {found.ActiveShare:P1}");
            }
        }
    }
}

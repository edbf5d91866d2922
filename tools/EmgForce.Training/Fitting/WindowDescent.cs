namespace EmgForce.Training.Fitting;

/// <summary>Trains a network by Adam on short windows of consecutive hops.</summary>
/// <param name="Steps">Over which the rate falls to 0.</param>
/// <param name="FirstRate">Adam's.</param>
/// <param name="Penalty">The weight penalty, times the share of variance still unexplained.</param>
/// <param name="PriorExamples">A further penalty, for short recordings, whose training error understates their noise.</param>
internal sealed record WindowDescent(int Steps, float FirstRate, float Penalty, float PriorExamples)
{
    /// <summary>Estimates judged in each window. They share most of their work, but say much the same.</summary>
    private const int JudgedHops = 4;

    /// <summary>An estimate depends on <paramref name="memory"/> hops before its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Train(Chain network, int memory, int dofs, IReadOnlyList<Example> examples, InputPlan plan, Random random)
    {
        const int Sequences = TcnFit.Sequences;
        var optimiser = new Adam(network.Parameters);
        var losses = new RandomLosses(plan, random);
        var window = new Example[memory + JudgedHops];
        var judged = new Example[JudgedHops * Sequences];
        var batch = new Matrix(examples[0].Inputs.Length, window.Length * Sequences);
        var error = new EffortError(examples, dofs, judged.Length);
        for (int step = 0; step < Steps; step++)
        {
            for (int sequence = 0; sequence < Sequences; sequence++)
            {
                TcnFit.Recall(examples[random.Next(examples.Count)], window);
                int lost = losses.Draw();
                for (int time = 0; time < window.Length; time++)
                {
                    NetworkFit.SetColumn(batch, (time * Sequences) + sequence, losses.Apply(window[time].Inputs, lost));
                }

                for (int time = 0; time < JudgedHops; time++)
                {
                    judged[(time * Sequences) + sequence] = window[memory + time];
                }
            }

            network.Backward(error.Gradient(network.Forward(batch), judged), toInput: false);
            optimiser.Step(FirstRate * (Steps - step) / Steps, (Penalty * error.Unexplained) + (PriorExamples / examples.Count));
        }
    }
}

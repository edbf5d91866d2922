using EmgForce.Dsp;
using EmgForce.Models.Cuff;

namespace EmgForce.Client;

/// <summary>What the controller has found out about its cuff. The default is a cuff that sits as it did in training.</summary>
/// <param name="Turn">In electrodes: how far each muscle's signal has moved toward the higher channels.</param>
/// <param name="SwappedMask">The two channels whose leads have changed places, or 0.</param>
/// <param name="Misfits">The signals have long fitted the model badly, however the cuff is taken to sit.</param>
internal readonly record struct CuffReport(double Turn, int SwappedMask, bool Misfits)
{
    public static CuffReport From(int report) =>
        new((double)(sbyte)report / ChannelMap.StepsPerElectrode, report >>> 16, (report & CuffTracker.MisfitBit) != 0);

    /// <summary>Its form in JSON, with channels counted from 1.</summary>
    public object Json() => new { Turn, Swapped = Swapped(), Recalibrate = Misfits };

    /// <summary>A sentence for each finding, with its cure.</summary>
    public IEnumerable<string> Sentences()
    {
        if (Turn != 0)
        {
            double size = Math.Abs(Turn);
            yield return $"The cuff has turned by {size:0.##} electrode{(size == 1 ? "" : "s")}, and the model follows it.";
        }

        if (Swapped() is [int first, int second])
        {
            yield return $"The leads of EMG {first} and EMG {second} seem to be swapped, and the model allows for it. "
                + "Swap them back, or recalibrate if they are right.";
        }

        if (Misfits)
        {
            yield return "The signals no longer fit the model. Put the cuff on as it was in training, or recalibrate.";
        }
    }

    private int[] Swapped()
    {
        int mask = SwappedMask;
        return [.. Enumerable.Range(1, SignalPlan.MaxChannels).Where(number => ((mask >> (number - 1)) & 1) != 0)];
    }
}

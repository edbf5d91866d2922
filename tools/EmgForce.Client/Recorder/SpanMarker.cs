using EmgForce.Recordings;

namespace EmgForce.Client.Recorder;

/// <summary>Turns a mask per sample into annotations, one for each run of the same mask within a second.</summary>
internal sealed class SpanMarker(int rateHz, Func<int, string> describe)
{
    // A record has room for only so many, so the last one of a bad second covers all the rest.
    private const int MostPerSecond = 6;

    private readonly List<(long First, long End, int Mask)> _runs = [];

    public void Mark(long sample, int mask)
    {
        if (mask == 0)
        {
            return;
        }

        if (_runs is [.., var last] && (_runs.Count == MostPerSecond || (last.End == sample && last.Mask == mask)))
        {
            _runs[^1] = (last.First, sample + 1, last.Mask | mask);
        }
        else
        {
            _runs.Add((sample, sample + 1, mask));
        }
    }

    public void MoveTo(BdfWriter writer)
    {
        foreach ((long first, long end, int mask) in _runs)
        {
            writer.Annotate(new Annotation((double)first / rateHz, (double)(end - first) / rateHz, describe(mask)));
        }

        _runs.Clear();
    }
}

using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;

namespace EmgForce.Control.Scheduling;

/// <summary>
/// Measures the processor once, as the firmware boots, so that work can be sized by it. Later it would stall the loop.
/// Make it before anything else is built, since that is when it reads the free heap.
/// </summary>
internal sealed class SpeedProbe
{
    private const int Rounds = 64;

    /// <summary>The shortest try counts, since an interrupt can only add time.</summary>
    private const int Tries = 3;

    // The IL instructions of one round of each loop. A test holds them to the compiled code.
    private const int WorkInstructions = 51;
    private const int AskInstructions = 16;

    private readonly IHeapGauge _heap;
    private readonly IClock _clock;
    private readonly int[] _values = new int[8];
    private long _level;
    private int _count;

    public readonly int FreeHeapBytes;

    /// <summary>0 where time does not pass.</summary>
    public readonly int InstructionsPerSecond;
    public int BusCallUs;
    public int CollectionUs;

    public SpeedProbe(IHeapGauge heap, IClock clock)
    {
        _heap = heap;
        _clock = clock;
        FreeHeapBytes = heap.FreeBytes();
        long workUs = ShortestUs(Work);

        // Every interpreter takes longer than this, and the quotient then fits.
        InstructionsPerSecond = workUs < Rounds / 2 ? 0 : 100 * (int)(10_000 * Rounds * WorkInstructions / workUs);
    }

    private delegate void Job();

    /// <summary>Call it when everything is built, because a collection takes longer the more is alive.</summary>
    public void TimeCalls(Ads1299Driver frontEnd)
    {
        if (InstructionsPerSecond > 0)
        {
            CollectionUs = (int)ShortestUs(() => _heap.Collect());
            BusCallUs = (int)(ShortestUs(() => Ask(frontEnd)) / Rounds) - (1_000_000 * AskInstructions / InstructionsPerSecond);
        }
    }

    private static long Least(long a, long b) => a < b ? a : b;

    private static void Ask(Ads1299Driver frontEnd)
    {
        for (int round = 0; round < Rounds; round++)
        {
            frontEnd.IsFrameReady();
        }
    }

    private long ShortestUs(Job job)
    {
        long jobUs = int.MaxValue, clockUs = int.MaxValue;
        for (int attempt = 0; attempt < Tries; attempt++)
        {
            long beforeUs = _clock.NowUs(), startUs = _clock.NowUs();
            job();
            long endUs = _clock.NowUs();
            jobUs = Least(jobUs, endUs - startUs);
            clockUs = Least(clockUs, startUs - beforeUs);
        }

        return jobUs - clockUs;
    }

    /// <summary>Locals, arrays, fields and calls differ in cost, so it mixes them about as the loop does.</summary>
    private void Work()
    {
        int[] values = _values;
        for (int round = 0; round < Rounds; round++)
        {
            int at = round & 3;
            long sum = (values[at] * 3) + values[at + 4] + _level;
            _level = Least(sum >> 1, Rounds);
            values[at] = _count;
            _count++;
        }
    }
}

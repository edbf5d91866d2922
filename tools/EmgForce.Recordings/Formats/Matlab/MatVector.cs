namespace EmgForce.Recordings.Formats.Matlab;

/// <summary>One row or column of numbers, with what a clock needs of them at full precision.</summary>
internal sealed class MatVector(int length)
{
    private const int GrowthBits = 4;
    private const int SmallestCapacity = 64;

    private float[] _samples = [];
    private int _count;

    /// <summary>Complete once every value has been added. Some may not be finite.</summary>
    public float[] Samples => _samples;

    public double First { get; private set; }

    public double Last { get; private set; }

    public bool NeverFalls { get; private set; } = true;

    public double LargestStep { get; private set; }

    public void Add(double value)
    {
        if (_count == _samples.Length)
        {
            Grow();
        }

        if (_count == 0)
        {
            First = value;
        }
        else if (NeverFalls)
        {
            NeverFalls = value >= Last;
            LargestStep = Math.Max(LargestStep, value - Last);
        }

        Last = value;
        _samples[_count++] = (float)value;
    }

    // The length is only a claim, so room follows the data. Steps that end on the length leave a fifteenth as garbage.
    private void Grow()
    {
        int capacity = length;
        while (capacity >> GrowthBits > Math.Max(_count, SmallestCapacity))
        {
            capacity >>= GrowthBits;
        }

        Array.Resize(ref _samples, capacity);
    }
}

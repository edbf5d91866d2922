namespace EmgForce.Devices.Actuators.ServoBus;

/// <summary>Finds status packets among received bytes, past noise and the echo of a one-wire bus.</summary>
internal abstract class ReplyReader(int overhead, int reportSize)
{
    public const int Found = 0, Searching = 1, Exhausted = 2;

    /// <summary>Bounds a step.</summary>
    protected const int BytesPerSearch = 8;

    /// <summary>The bytes of a status packet beyond its parameters.</summary>
    public readonly int Overhead = overhead;

    /// <summary>The parameters of a reply to a poll.</summary>
    public readonly int ReportSize = reportSize;
    public readonly byte[] Bytes = new byte[384];
    public int Count;

    /// <summary>Of the packet found: its error byte, and where its unstuffed parameters are.</summary>
    public int Error;
    public int DataAt;
    public int DataSize;

    /// <summary>Where the search goes on.</summary>
    protected int At;
    protected int ExpectedSize;

    /// <summary>Forgets what was received, ahead of replies with this many parameters.</summary>
    public void Expect(int size)
    {
        Count = At = 0;
        ExpectedSize = size;
    }

    /// <summary>Looks a little further for the next sound packet from one servo.</summary>
    public abstract int Next(int id, int seed);

    public virtual void Unstuff()
    {
    }

    /// <summary>A little-endian field among the parameters; signed if it has four bytes.</summary>
    public int Field(int offset, int size)
    {
        int value = 0;
        while (size > 0)
        {
            value = (value << 8) | Bytes[DataAt + offset + --size];
        }

        return value;
    }
}

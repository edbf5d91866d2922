namespace EmgForce.Devices.Actuators.AbilityHand;

/// <summary>The hand's frames, byte-stuffed both ways. All ask for the shortest reply, which has no touch data.</summary>
internal sealed class HandFrames
{
    public const int Motors = 6;
    public const int ReplyBytes = 39;
    public const int SpeedsAt = 25, StatusAt = 37;
    public const int Found = 0, Searching = 1, Exhausted = 2;
    private const int Address = 0x50, PositionHeader = 0x12, ReadOnlyHeader = 0xA2;
    private const int Flag = 0x7E, Escape = 0x7D, Flip = 0x20;
    private const int BytesPerStep = 15;

    public readonly byte[] Command = new byte[32];
    public int CommandLength;

    /// <summary>As received. The reply found is unstuffed in place, to the start.</summary>
    public readonly byte[] Received = new byte[128];
    public int ReceivedCount;

    private int _at;
    private int _length;
    private int _replySum;

    /// <summary>With no goals, a frame that only reads, and leaves the hand as it is.</summary>
    public void Build(int[]? goals)
    {
        byte[] bytes = Command;
        int header = goals == null ? ReadOnlyHeader : PositionHeader, sum = Address + header, at = 3;
        bytes[0] = Flag;
        bytes[1] = Address;
        bytes[2] = (byte)header;
        for (int motor = goals == null ? Motors : 0; motor < Motors; motor++)
        {
            int low = goals![motor], high = (low >> 8) & 0xFF;
            low &= 0xFF;
            sum += low + high;
            if (high < Escape && (low < Escape || low > Flag))
            {
                bytes[at] = (byte)low;
                bytes[at + 1] = (byte)high;
                at += 2;
            }
            else
            {
                at = Put(high, Put(low, at));
            }
        }

        at = Put(-sum & 0xFF, at);
        bytes[at] = Flag;
        CommandLength = at + 1;
    }

    public void Clear() => ReceivedCount = _at = _length = _replySum = 0;

    /// <summary>Looks a little further for a reply of the right length and sum.</summary>
    public int Next()
    {
        byte[] bytes = Received;
        int at = _at, length = _length, sum = _replySum;
        int end = at + BytesPerStep < ReceivedCount ? at + BytesPerStep : ReceivedCount;
        bool starved = false;
        while (at < end)
        {
            int value = bytes[at++];
            if (value >= Escape && value <= Flag)
            {
                if (value == Flag)
                {
                    if (length == ReplyBytes && (sum & 0xFF) == 0)
                    {
                        return Found;
                    }

                    length = sum = 0;
                    continue;
                }

                if (at == ReceivedCount)
                {
                    at--;
                    starved = true;
                    break;
                }

                value = bytes[at++] ^ Flip;
            }

            bytes[length++] = (byte)value;
            sum += value;
        }

        _at = at;
        _length = length;
        _replySum = sum;
        return starved || at == ReceivedCount ? Exhausted : Searching;
    }

    private int Put(int value, int at)
    {
        if (value >= Escape && value <= Flag)
        {
            Command[at++] = Escape;
            value ^= Flip;
        }

        Command[at] = (byte)value;
        return at + 1;
    }
}

namespace EmgForce.Devices.Actuators.AbilityHand;

/// <summary>The hand's frames, byte-stuffed both ways. All ask for the shortest reply, which has no touch data.</summary>
internal sealed class HandFrames
{
    public const int Motors = 6;
    public const int ReplyBytes = 39;
    public const int StatusAt = 37;
    public const int Found = 0, Searching = 1, Exhausted = 2;
    private const int Address = 0x50, PositionHeader = 0x12, ReadOnlyHeader = 0xA2;
    private const int Flag = 0x7E, Escape = 0x7D, Flip = 0x20;
    private const int BytesPerStep = 21;

    public readonly byte[] Command = new byte[32];
    public int CommandLength;

    /// <summary>As received. The reply found is unstuffed in place, to the start.</summary>
    public readonly byte[] Received = new byte[128];
    public int ReceivedCount;

    private int _sum;
    private int _at;
    private int _length;
    private int _replySum;

    /// <summary>With no goals, a frame that only reads, and leaves the hand as it is.</summary>
    public void Build(int[]? goals)
    {
        Command[0] = Flag;
        CommandLength = 1;
        _sum = 0;
        Put(Address);
        Put(goals == null ? ReadOnlyHeader : PositionHeader);
        for (int motor = 0; goals != null && motor < Motors; motor++)
        {
            int goal = goals[motor];
            Put(goal & 0xFF);
            Put((goal >> 8) & 0xFF);
        }

        Put(-_sum & 0xFF);
        Command[CommandLength++] = Flag;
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

    private void Put(int value)
    {
        _sum += value;
        if (value >= Escape && value <= Flag)
        {
            Command[CommandLength++] = Escape;
            value ^= Flip;
        }

        Command[CommandLength++] = (byte)value;
    }
}

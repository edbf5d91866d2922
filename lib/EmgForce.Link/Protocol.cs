namespace EmgForce.Link;

/// <summary>The numbers that both ends share. docs/reference/protocol.md gives every layout.</summary>
internal static class Protocol
{
    public const int Version = 1;
    public const int FirstSync = 0xA5;
    public const int SecondSync = 0x5A;

    /// <summary>Sync (2), version, type, sequence (2), length (2) and a check byte, in every version.</summary>
    public const int HeaderBytes = 9;
    public const int ChecksumBytes = 4;
    public const int OverheadBytes = HeaderBytes + ChecksumBytes;

    /// <summary>A whole request fits a UART buffer of 256 bytes, the least that a board may have.</summary>
    public const int MaxRequestPayload = 240;
    public const int MaxPayload = 1024;
    public const int ChunkBytes = 192;

    /// <summary>Added to a request's type to give its reply's.</summary>
    public const int ReplyBit = 0x80;
    public const int TokenBytes = 4;
    public const int TokenLifeMs = 2000;
    public const int SubscriptionMs = 3000;
    public const int SampleStream = 1;
    public const int ImuStream = 2;

    /// <summary>The places for IMU values in a samples message.</summary>
    public const int ImuValues = 9;

    /// <summary>Stands for -1 in a byte.</summary>
    public const int None = 0xFF;

    /// <summary>Whether a request changes something that a repeat or a late copy must not change again.</summary>
    public static bool NeedsToken(MessageType type) => type is >= MessageType.Arm and <= MessageType.Rollback;

    // Lets a receiver drop a damaged length at once, rather than wait for bytes that will not come.
    internal static int HeaderCheck(byte[] bytes, int at) =>
        ~(bytes[at + 2] + bytes[at + 3] + bytes[at + 4] + bytes[at + 5] + bytes[at + 6] + bytes[at + 7]) & 0xFF;
}

namespace EmgForce.Link;

internal enum RequestNeeds
{
    Unknown,
    Nothing,
    Token,

    /// <summary>A token, and a limb that is stopped and still.</summary>
    TokenAndFlash,
}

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

    /// <summary>Leaves a second of the promised three for the limb to settle and the wearer's model to load.</summary>
    public const int TrialLeaseMs = 2000;
    public const int SampleStream = 1;
    public const int ImuStream = 2;

    /// <summary>The places for IMU values in a samples message.</summary>
    public const int ImuValues = 9;

    /// <summary>Stands for -1 in a byte.</summary>
    public const int None = 0xFF;

    /// <summary>The table of requests. One that has no row is unknown, and is never carried out.</summary>
    public static RequestNeeds NeedsOf(MessageType type) => type switch
    {
        MessageType.Info or MessageType.Subscribe or MessageType.Stop or MessageType.Log or MessageType.Read or MessageType.Cue
            or MessageType.RenewTrial or MessageType.Speed => RequestNeeds.Nothing,
        MessageType.Arm or MessageType.Resume or MessageType.Acknowledge or MessageType.Bench or MessageType.Jog => RequestNeeds.Token,
        MessageType.Begin or MessageType.Chunk or MessageType.Commit or MessageType.Rollback or MessageType.EndTrial =>
            RequestNeeds.TokenAndFlash,
        _ => RequestNeeds.Unknown,
    };

    /// <summary>Whether a request changes something that a repeat or a late copy must not change again.</summary>
    public static bool NeedsToken(MessageType type) => NeedsOf(type) >= RequestNeeds.Token;

    // Lets a receiver drop a damaged length at once, rather than wait for bytes that will not come.
    internal static int HeaderCheck(byte[] bytes, int at) =>
        ~(bytes[at + 2] + bytes[at + 3] + bytes[at + 4] + bytes[at + 5] + bytes[at + 6] + bytes[at + 7]) & 0xFF;
}

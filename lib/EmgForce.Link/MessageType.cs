namespace EmgForce.Link;

/// <summary>Requests lie below <see cref="Samples"/>, and telemetry from there up to the replies.</summary>
internal enum MessageType
{
    Info = 0x01,
    Subscribe = 0x02,
    Stop = 0x03,
    Log = 0x04,
    Read = 0x05,
    Cue = 0x06,
    RenewTrial = 0x07,
    Speed = 0x08,

    Arm = 0x10,
    Bench = 0x11,
    Jog = 0x12,
    Begin = 0x13,
    Chunk = 0x14,
    Commit = 0x15,
    Rollback = 0x16,
    Resume = 0x17,
    Acknowledge = 0x18,
    EndTrial = 0x19,

    Samples = 0x40,
    Status = 0x42,
}

/// <summary>The first byte of every reply.</summary>
internal enum Result
{
    Done = 0,
    WrongVersion = 1,
    UnknownRequest = 2,
    Malformed = 3,
    StaleToken = 4,
    NotStopped = 5,

    /// <summary>The limb may still be moving, or the front end is starting. Ask again.</summary>
    Busy = 6,

    /// <summary>A fault forbids the movement.</summary>
    Forbidden = 7,

    /// <summary>The reason follows as text.</summary>
    Refused = 8,

    /// <summary>The model was trained on another amplifier, which the force flag accepts.</summary>
    NeedsForce = 9,

    /// <summary>A stop or a latch has come since the sender last looked, or its trial is over.</summary>
    Overtaken = 10,
}

internal enum StoredFile
{
    Model = 0,
    Board = 1,

    /// <summary>The JSON inside the model that runs, which can only be read.</summary>
    Description = 2,

    /// <summary>A model that runs for as long as its lease is renewed, and takes no slot. It can only be written.</summary>
    Trial = 3,
}

namespace EmgForce.Control.Safety;

/// <summary>Why the wearer's muscles do not drive the limb. The numbers go over the link.</summary>
internal enum HoldReason
{
    None = 0,

    // Each of these disarms the limb, and only a fresh rest arms it again.
    Fault = 1,
    Stopped = 2,
    Recalibration = 3,
    ReleaseButton = 4,
    Settling = 5,
    NoModel = 6,

    /// <summary>A change to the stop or the latches has yet to reach flash.</summary>
    Saving = 7,
    AwaitingRest = 8,

    // Each of these is a pause: the limb stays armed, and goes on by itself.
    Knock = 16,
    Hum = 17,
    LeadOff = 18,
    LateSamples = 19,
    Interference = 20,
    Noise = 21,
    UnfamiliarActivity = 22,
    Clench = 23,
    CuffMoved = 24,
}

/// <summary>Who moves the limb. The numbers go over the link.</summary>
internal enum Driver
{
    Nobody = 0,
    Wearer = 1,
    ReleaseButton = 2,
    Jog = 3,

    /// <summary>Recalibration, which shows the wearer a motion.</summary>
    Cue = 4,
}

/// <summary>Whose stop holds the limb. The numbers go over the link, and into flash.</summary>
internal enum StopOwner
{
    Nobody = 0,

    /// <summary>Only a person lifts it.</summary>
    Operator = 1,

    /// <summary>The program behind a trial fell silent, or the board restarted during one. Only a person lifts it.</summary>
    LapsedTrial = 2,

    /// <summary>One program stopped the limb for its own work, and may resume.</summary>
    Program = 3,
}

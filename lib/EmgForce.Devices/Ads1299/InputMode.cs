namespace EmgForce.Devices.Ads1299;

/// <summary>What the channels in use are connected to.</summary>
internal enum InputMode
{
    Electrodes = 0,

    /// <summary>Each amplifier's inputs are joined, which leaves its own noise and offset.</summary>
    Shorted = 1,

    /// <summary>The chip's square wave of about 2 Hz and ±1/2400 of the reference voltage.</summary>
    TestSignal = 2,
}

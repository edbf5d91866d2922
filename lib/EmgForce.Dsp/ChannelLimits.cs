namespace EmgForce.Dsp;

/// <summary>What a healthy channel looks like, in the terms of <see cref="HopSums"/>. Training learns it from the wearer.</summary>
internal sealed class ChannelLimits
{
    /// <summary>A hop's waveform length below this is flat.</summary>
    public int FlatLength;

    /// <summary>One up to this is rest, and shows that the notches cope with whatever hum there is.</summary>
    public int QuietLength;

    /// <summary>One above this is no contraction.</summary>
    public int MaxLength;

    /// <summary>The most that the unfiltered signal moves from one hop's end to the next.</summary>
    public int MaxSwing;

    /// <summary>The root of the most hum that passes unquestioned.</summary>
    public int MaxHum;

    /// <summary>
    /// In sixteenths, the most that rising hum can be beside the squared mean step when it is only muscle; 0 for no test.
    /// </summary>
    public int MaxHumShare;

    /// <summary>The most times in a row that a live sample repeats.</summary>
    public int MaxStill;
}

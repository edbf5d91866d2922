namespace EmgForce.Dsp;

/// <summary>From the plainest fault to the vaguest.</summary>
internal enum ChannelCondition
{
    Good,
    LeadOff,
    Flat,
    Railed,
    Mains,
    Artefact,
}

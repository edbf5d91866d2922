namespace EmgForce.Dsp;

public enum ChannelCondition
{
    Good,
    LeadOff,
    Flat,
    Railed,
    Mains,
    Artefact,
}

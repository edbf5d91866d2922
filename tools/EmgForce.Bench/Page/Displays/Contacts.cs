using EmgForce.Client;
using EmgForce.Dsp;

namespace EmgForce.Bench.Page.Displays;

internal sealed record Contact(int Number, bool Good, ChannelCondition Condition, string Text, string Cure)
{
    public static Contact Of(ChannelCondition condition, int channel) => new(
        channel + 1, condition == ChannelCondition.Good, condition, $"Electrode {channel + 1} " + condition switch
        {
            ChannelCondition.Good => "has good contact",
            ChannelCondition.LeadOff => "has lifted",
            ChannelCondition.Flat => "gives no signal",
            ChannelCondition.Railed => "is out of range",
            ChannelCondition.Mains => "picks up mains hum",
            _ => "or its cable is moving",
        }, Wording.Cure(condition));
}

/// <summary>Each electrode's condition as the board judges it. A trouble stays up long enough to be read.</summary>
internal sealed class Contacts(TimeProvider time)
{
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(700);

    private readonly Lock _lock = new();
    private (ChannelCondition Condition, long SeenAt)[] _troubles = [];

    public Contact[] Now()
    {
        lock (_lock)
        {
            return [.. _troubles.Select((trouble, channel) =>
                Contact.Of(time.GetElapsedTime(trouble.SeenAt) < Linger ? trouble.Condition : ChannelCondition.Good, channel))];
        }
    }

    // A recording asks for no status, but its samples carry the lead-off flags.
    public void Add(SampleBlock block) => Add([.. block.Counts.Select((_, channel) =>
        ((block.LeadOff.LastOrDefault() >> channel) & 1) != 0 ? ChannelCondition.LeadOff : ChannelCondition.Good)]);

    public void Add(ChannelCondition[] conditions)
    {
        lock (_lock)
        {
            Array.Resize(ref _troubles, conditions.Length);
            foreach ((int channel, ChannelCondition condition) in conditions.Index())
            {
                // The plainer of two troubles explains the other.
                if (condition != ChannelCondition.Good
                    && (condition <= _troubles[channel].Condition || time.GetElapsedTime(_troubles[channel].SeenAt) >= Linger))
                {
                    _troubles[channel] = (condition, time.GetTimestamp());
                }
            }
        }
    }
}

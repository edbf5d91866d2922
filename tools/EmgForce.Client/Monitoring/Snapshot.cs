using EmgForce.Control.Safety;
using EmgForce.Dsp;

namespace EmgForce.Client.Monitoring;

/// <summary>One decision of a board, with the model's names and units.</summary>
/// <param name="TimeS">By the board's samples, since watching began.</param>
internal sealed record Snapshot(double TimeS, BoardStatus Status, DofReading[] Dofs, ChannelReading[] Channels)
{
    public IEnumerable<Fault> Faults => Wording.Faults(Status.Faults);
}

/// <param name="Estimate">In the target's unit, in every state.</param>
/// <param name="Effort">The same, as a share of full effort.</param>
/// <param name="Command">The drive from -1 to 1, after shaping and safety.</param>
internal sealed record DofReading(string Name, string Unit, double Estimate, double Effort, double Command);

/// <param name="LevelUv">The mean change from one filtered sample to the next.</param>
internal sealed record ChannelReading(double LevelUv, ChannelCondition Condition);

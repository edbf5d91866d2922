using EmgForce.Binary;

namespace EmgForce.Models.Cuff;

/// <summary>
/// Says that a model's channels lie evenly round the arm, in order, and how readily a turn of that ring is believed. It holds
/// nothing per channel: the rest comes from the model's <see cref="Patterns"/>, and so follows any adaptation.
/// </summary>
/// <param name="blockMs">The stretch of signal that gives one <see cref="Shape"/>.</param>
/// <param name="explained">The mean mismatch below which a placement explains what was seen.</param>
/// <param name="unexplained">The mean mismatch above which the model no longer suits the signal.</param>
/// <param name="sure">The mismatch, summed over blocks, that a turn must remove before it is taken.</param>
internal sealed class RingPlan(int blockMs, int explained, int unexplained, int sure)
{
    /// <summary>With fewer, too many turns look alike.</summary>
    public const int FewestChannels = 6;

    public readonly int BlockMs = blockMs;
    public readonly int Explained = explained;
    public readonly int Unexplained = unexplained;
    public readonly int Sure = sure;

    public static RingPlan Usual() => new(425, Shape.One / 5, 3 * Shape.One / 10, 7 * Shape.One / 15);

    internal static RingPlan Read(ByteReader reader)
    {
        var plan = new RingPlan(reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt16());
        bool inRange = plan.BlockMs is >= 100 and <= 2000 && plan.Explained <= plan.Unexplained && plan.Unexplained <= 2 * Shape.One;
        BadDataException.Require(inRange, "a setting for finding a turned cuff is out of range");
        return plan;
    }

    internal void Write(ByteWriter writer)
    {
        writer.WriteInt16(BlockMs);
        writer.WriteInt16(Explained);
        writer.WriteInt16(Unexplained);
        writer.WriteInt16(Sure);
    }
}

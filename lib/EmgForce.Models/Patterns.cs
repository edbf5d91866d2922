using EmgForce.Binary;
using EmgForce.Dsp;

namespace EmgForce.Models;

/// <summary>
/// What rest and each motion looked like to a model in training, held steady. Control never reads them; adaptation finds
/// from them how the electrodes have moved.
/// </summary>
/// <param name="motions">Per pattern: 0 for rest, or 1 + 2 × its DoF, and 1 more if the effort is negative.</param>
/// <param name="efforts">Per pattern, the size of that effort.</param>
/// <param name="values">Per pattern: each channel's waveform length as a logarithm, then the inputs that come from the EMG.</param>
internal sealed class Patterns(short[] motions, short[] efforts, short[] values)
{
    public readonly short[] Motions = motions;
    public readonly short[] Efforts = efforts;
    public readonly short[] Values = values;

    /// <summary>How many values a pattern has.</summary>
    public static int Width(InputPlan plan) => plan.Limits.Length * (1 + plan.Features.Length);

    internal static Patterns Read(ByteReader reader, InputPlan plan)
    {
        int count = reader.ReadByte();
        BadDataException.Require(count > 0, "it holds more than it declares");
        return new Patterns(reader.ReadInt16s(count), reader.ReadInt16s(count), reader.ReadInt16s(count * Width(plan)));
    }

    internal void Write(ByteWriter writer)
    {
        writer.WriteByte(Motions.Length);
        writer.WriteInt16s(Motions);
        writer.WriteInt16s(Efforts);
        writer.WriteInt16s(Values);
    }
}

using EmgForce.Binary;

namespace EmgForce.Models;

/// <summary>The branches of a <see cref="Forest"/>, in parallel arrays, which the interpreter reads fastest.</summary>
internal sealed class Splits(byte[] inputs, short[] thresholds, short[] below, short[] above)
{
    internal readonly byte[] Inputs = inputs;
    internal readonly short[] Thresholds = thresholds;

    /// <summary>The link for an input up to and including the threshold.</summary>
    internal readonly short[] Below = below;
    internal readonly short[] Above = above;

    internal static Splits Read(ByteReader reader)
    {
        int count = reader.ReadUInt16();
        return new Splits(reader.ReadBytes(count), reader.ReadInt16s(count), reader.ReadInt16s(count), reader.ReadInt16s(count));
    }

    internal void Write(ByteWriter writer)
    {
        writer.WriteInt16(Inputs.Length);
        writer.WriteBytes(Inputs);
        writer.WriteInt16s(Thresholds);
        writer.WriteInt16s(Below);
        writer.WriteInt16s(Above);
    }

    /// <summary>Whether every walk stays in the arrays and reaches a leaf within <paramref name="depth"/> splits.</summary>
    internal bool AreSound(short[] roots, int inputCount, int depth, int lastLeafStart)
    {
        // Links lead only forward, so one pass from the end finds the longest walk from each split.
        byte[] heights = new byte[Inputs.Length];
        for (int split = heights.Length - 1; split >= 0; split--)
        {
            int low = Height(Below[split], split, heights, lastLeafStart);
            int high = Height(Above[split], split, heights, lastLeafStart);
            int height = 1 + (low > high ? low : high), input = Inputs[split];
            if (height > depth || input >= inputCount)
            {
                return false;
            }

            heights[split] = (byte)height;
        }

        foreach (short root in roots)
        {
            if (Height(root, -1, heights, lastLeafStart) > depth)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A bad link counts as deeper than any tree may be.</summary>
    private static int Height(int link, int from, byte[] heights, int lastLeafStart)
    {
        const int Astray = Forest.MaxDepth + 1;
        if (link < 0)
        {
            return ~link <= lastLeafStart ? 0 : Astray;
        }

        return link > from && link < heights.Length ? heights[link] : Astray;
    }
}

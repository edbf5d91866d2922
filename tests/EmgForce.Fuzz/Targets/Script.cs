namespace EmgForce.Fuzz.Targets;

/// <summary>An input as a list of steps, each a kind and some bytes. A mark parts them, so that an edit spoils only one.</summary>
internal static class Script
{
    private static ReadOnlySpan<byte> Mark => [0xF7, (byte)'\n'];

    public static byte[] Of(params IEnumerable<byte[]> steps) => [.. steps.SelectMany(step => (byte[])[.. step, .. Mark])];

    public static List<(int Kind, byte[] Bytes)> Steps(byte[] input)
    {
        List<(int, byte[])> steps = [];
        foreach (Range range in input.AsSpan().Split(Mark))
        {
            if (input[range] is [byte kind, .. byte[] bytes])
            {
                steps.Add((kind, bytes));
            }
        }

        return steps;
    }
}

namespace EmgForce.NanoProbe;

/// <summary>Numbers with a space before each.</summary>
internal static class Text
{
    public static string Of(int[] values)
    {
        string text = "";
        foreach (int value in values)
        {
            text += " " + value;
        }

        return text;
    }

    public static string Of(long[] values)
    {
        string text = "";
        foreach (long value in values)
        {
            text += " " + value;
        }

        return text;
    }
}

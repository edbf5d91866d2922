using EmgForce.Dsp;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>The JSON that lets the desktop open a model which the board built, with signals named as the recorder names them.</summary>
internal static class FirstDescription
{
    private const string HexDigits = "0123456789abcdef";

    /// <summary>An ADS1299 at a gain of 24.</summary>
    private const string CountsPerMicrovolt = "44.739242666666667";

    public static byte[] Of(SignalPlan signal, int mainsHz, string[] dofNames)
    {
        string json = "{\"kind\":\"first\",\"mains_hz\":" + mainsHz.ToString() + ",\"source\":{\"files\":[],\"rate_hz\":"
            + signal.RateHz.ToString() + ",\"rescaled\":false},\"channels\":[";
        for (int number = 1; number <= signal.Channels; number++)
        {
            json += (number > 1 ? "," : "") + "{\"label\":\"EMG " + number.ToString() + "\",\"unit\":\"uV\",\"counts_per_unit\":"
                + CountsPerMicrovolt + "}";
        }

        json += "],\"targets\":[";
        for (int dof = 0; dof < dofNames.Length; dof++)
        {
            json += (dof > 0 ? "," : "") + "{\"name\":\"" + Escaped(dofNames[dof]) + "\",\"unit\":\"\",\"rest\":0,\"full_scale\":1}";
        }

        char[] letters = (json + "]}").ToCharArray();
        byte[] bytes = new byte[letters.Length];
        for (int at = 0; at < bytes.Length; at++)
        {
            bytes[at] = (byte)letters[at];
        }

        return bytes;
    }

    private static string Escaped(string name)
    {
        string escaped = "";
        foreach (char letter in name.ToCharArray())
        {
            bool plain = letter is >= ' ' and <= '~' and not '"' and not '\\';
            escaped += new string(
                plain ? new[] { letter } : new[] { '\\', 'u', Hex(letter >> 12), Hex(letter >> 8), Hex(letter >> 4), Hex(letter) });
        }

        return escaped;
    }

    private static char Hex(int value) => HexDigits[value & 15];
}

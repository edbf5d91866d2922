namespace EmgForce.Recordings.Formats.Wfdb;

/// <summary>One signal's line in a header. Every field after the format may be left out, along with all that follow it.</summary>
/// <param name="Coding">Null for a signal that is listed but not stored.</param>
/// <param name="Gain">Codes per unit; 0 where the signal was not calibrated.</param>
internal sealed partial record WfdbSignal(
    string File, SampleCoding? Coding, int PerFrame, int SkewFrames, long OffsetBytes, double Gain, long Baseline, string Unit,
    long FirstCode, long? Checksum, string Label)
{
    private const int MostPerFrame = 100_000;

    public static bool Resembles(string line) => Fields().IsMatch(line);

    public static WfdbSignal Parse(string line, string path)
    {
        Match match = Fields().Match(line);
        string file = match.Groups["file"].Value;
        long? Whole(string name) => match.Groups[name].Success ? long.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : null;
        long perFrame = Math.Max(1, Whole("perFrame") ?? 1);
        double gain = 0;
        if (!match.Success || perFrame > MostPerFrame || (match.Groups["gain"] is { Success: true } stated
            && !(double.TryParse(stated.Value, CultureInfo.InvariantCulture, out gain) && double.IsFinite(gain))))
        {
            throw new InputException($"{path} has a damaged signal line, '{line[..Math.Min(line.Length, 80)]}'. Copy the header again.");
        }

        long format = Whole("format")!.Value;
        SampleCoding? coding = SampleCoding.All.FirstOrDefault(known => known.Format == format);
        if (coding is null && format != 0)
        {
            throw new InputException($"{path} uses WFDB signal format {format}{(format is 508 or 516 or 524 ? " (FLAC)" : "")}, "
                + "which cannot be read. Convert the record to format 16, 24 or 32 with WFDB's xform.");
        }

        if (file.AsSpan().ContainsAny(['/', '\\', ':', '\0']) || file is "." or ".." or "-")
        {
            throw new InputException($"{path} names the signal file '{file}', and only files beside the header are read. "
                + "Put it there, and leave only its name in the header.");
        }

        long zero = Whole("zero") ?? 0;
        string unit = match.Groups["unit"].Value;
        return new WfdbSignal(
            file, file == "~" ? null : coding, (int)perFrame, (int)(Whole("skew") ?? 0), Whole("offset") ?? 0, gain,
            Whole("baseline") ?? zero, unit.Length > 0 ? unit : "mV", Whole("first") ?? zero, Whole("checksum"),
            match.Groups["label"].Value);
    }

    [GeneratedRegex("""
        ^(?<file>\S+) \s+ (?<format>[0-9]{1,3}) (x(?<perFrame>[0-9]{1,18}))? (:(?<skew>[0-9]{1,9}))? (\+(?<offset>[0-9]{1,18}))?
        (\s+ (?<gain>[-+0-9.eE]+) (\((?<baseline>[-+]?[0-9]{1,18})\))? (/(?<unit>\S*))?
        (\s+ [0-9]+ (\s+ (?<zero>[-+]?[0-9]{1,18}) (\s+ (?<first>[-+]?[0-9]{1,18}) (\s+ (?<checksum>[-+]?[0-9]{1,18})
        (\s+ [0-9]+ (\s+ (?<label>\S.*))?)?)?)?)?)?)?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Fields();
}

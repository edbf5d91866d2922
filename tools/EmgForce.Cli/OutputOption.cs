namespace EmgForce.Cli;

/// <summary>The <c>-o</c> of a command that writes one file.</summary>
internal sealed class OutputOption : Option<string>
{
    public OutputOption(string name, string description)
        : base("--output", "-o")
    {
        HelpName = name;
        Description = description;
        Required = true;
    }

    /// <summary>Fails now, not after long work, if the file cannot be written or is one of the inputs.</summary>
    public string CheckedPath(ParseResult parsed, params IEnumerable<string> inputs) =>
        Checked(parsed.GetRequiredValue(this), "-o", inputs);

    public static string Checked(string path, string option, IEnumerable<string> inputs)
    {
        AtomicFile.CheckWritable(path);
        if (inputs.SelectMany(RecordingReader.FilesOf).Any(input => IsSameFile(input, path)))
        {
            throw new InputException($"{path} is also an input, and would be lost. Choose another name for {option}.");
        }

        return path;
    }

    public static bool IsSameFile(string one, string other) =>
        File.Exists(one) && File.Exists(other) && RealPath(one) == RealPath(other);

    private static string RealPath(string path) =>
        File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}

using EmgForce.Recordings;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>One wearer's real recordings, laid out as SET/SUBJECT/train-N.* and test.*.</summary>
internal sealed record Subject(string Set, string Name, string[] TrainingPaths, string TestPath)
{
    public static string SharedFolder => Environment.GetEnvironmentVariable("EMGFORCE_DATA") is { Length: > 0 } folder
        ? folder
        : throw new InvalidOperationException("Set EMGFORCE_DATA to the folder that holds the real recordings.");

    public static Subject[] Of(string set) => In(Path.Combine(SharedFolder, "data", set));

    public static Subject[] In(string setFolder) =>
        [.. Directory.GetDirectories(setFolder).Order().Select(folder => new Subject(
            Path.GetFileName(setFolder),
            Path.GetFileName(folder),
            [.. Directory.GetFiles(folder, "train-*").Order()],
            Directory.GetFiles(folder, "test.*")[0]))];

    public Recording[] ReadTraining() => [.. TrainingPaths.Select(path => RecordingReader.Read(path))];

    public Recording ReadTest() => RecordingReader.Read(TestPath);
}

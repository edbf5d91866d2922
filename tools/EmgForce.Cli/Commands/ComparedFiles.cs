using EmgForce.Research.Comparison;

namespace EmgForce.Cli.Commands;

/// <summary>The files and folders that <c>compare</c> was given, sorted into subjects.</summary>
internal sealed class ComparedFiles
{
    private static readonly string[] Extensions = [".edf", ".bdf", ".csv", ".tsv", ".mat", ".h5", ".hea"];

    /// <summary>Counts only in a folder with none of the others, since notes are kept in such files too.</summary>
    private static readonly string[] TextExtension = [".txt"];

    private readonly (string Name, string[] Repetitions, string[] Test)[] _subjects;

    public ComparedFiles(string[] paths, string[] tests, Terminal terminal)
    {
        paths = [.. paths.DistinctBy(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))];
        if (tests.Length > 0)
        {
            string[] held = [.. tests.SelectMany(Expand)];
            ILookup<bool, string> isHeld =
                paths.SelectMany(Expand).ToLookup(path => held.Any(test => OutputOption.IsSameFile(test, path)));
            foreach (string path in isHeld[true])
            {
                terminal.Note($"{path} is held out, so it is not trained on.");
            }

            _subjects = [(tests[0], [.. isHeld[false]], held)];
        }
        else if (paths.All(Directory.Exists))
        {
            static bool IsTest(string path) => Path.GetFileName(path).StartsWith("test", StringComparison.OrdinalIgnoreCase);
            _subjects = [.. paths.Select(folder =>
                (folder, Expand(folder).Where(path => !IsTest(path)).ToArray(), Expand(folder).Where(IsTest).ToArray()))];
        }
        else
        {
            _subjects = paths.FirstOrDefault(Directory.Exists) is { } folder
                ? throw new InputException(
                    $"{folder} is a folder among files. Name one subject's files, or a folder for each subject.")
                : [(paths[0], paths, [])];
        }

        if (_subjects.FirstOrDefault(subject => subject.Repetitions.Length == 0).Name is { } empty)
        {
            throw new InputException($"With {empty} held out there is nothing to train on. Name other recordings as well.");
        }
    }

    public IEnumerable<string> Paths => _subjects.SelectMany(subject => subject.Repetitions.Concat(subject.Test));

    public SubjectFiles[] Read(Func<string, Recording> read) =>
        [.. _subjects.Select(subject =>
            new SubjectFiles(subject.Name, [.. subject.Repetitions.Select(read)], [.. subject.Test.Select(read)]))];

    private static string[] Expand(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        string[] Files(string[] extensions) => [.. Directory.GetFiles(path)
            .Where(file => extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
                && Path.GetFileName(file)[0] != '.')
            .Order(StringComparer.Ordinal)];
        string[] files = Files(Extensions) is [_, ..] found ? found : Files(TextExtension);
        return files.Length > 0 ? files : throw new InputException(
            $"{path} holds no recording ({string.Join(", ", [.. Extensions, .. TextExtension])}). Name each subject's own folder.");
    }
}

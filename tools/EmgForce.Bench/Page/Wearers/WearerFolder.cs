using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using EmgForce.Bench.Guidance;
using EmgForce.Recordings;
using EmgForce.Training;

namespace EmgForce.Bench.Page.Wearers;

/// <summary>One wearer's files. Every change is on disk before it shows.</summary>
internal sealed class WearerFolder
{
    private const string RecordFile = "wearer.json", SessionFile = "session.json";
    private const int LongestName = 80, LongestStem = 24;

    /// <exception cref="InputException">The name is unfit, or the files cannot be read.</exception>
    public WearerFolder(string root, string name)
    {
        name = name.Trim();
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new InputException($"Give the wearer a name of 1 to {LongestName} characters, on one line.");
        }

        Folder = Directory.CreateDirectory(Path.Combine(root, SafeName(name))).FullName;
        Record = RecordIn(Folder) ?? new WearerRecord(name);
        Session = WearerFile.Load<Session>(SessionPath(SessionFile), session => session.Check());
        ModelId = Record.Model is { } model && File.Exists(ModelPath(model.Number))
            ? IdOf(File.ReadAllBytes(ModelPath(model.Number))) : null;
        Save(Record);
    }

    public string Folder { get; }

    public WearerRecord Record { get; private set; }

    public Session? Session { get; private set; }

    /// <summary>What a board calls the newest model, with the sliders applied.</summary>
    public uint? ModelId { get; private set; }

    /// <summary>The checksum keeps names apart that differ only in what is dropped, and avoids Windows's device names.</summary>
    public static string SafeName(string name)
    {
        string lower = name.ToLowerInvariant();
        string[] words = string.Concat(lower.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ').Take(LongestStem))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string checksum = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(lower)), 0, 4);
        return string.Join('-', words.DefaultIfEmpty("wearer").Append(checksum));
    }

    public static string[] Names(string root) =>
        [.. Directory.EnumerateDirectories(root).Select(NameIn).OfType<string>().Order()];

    public string RepetitionPath(Repetition repetition) => SessionPath($"repetition-{repetition.Index + 1:000}.bdf");

    /// <summary>The session's daily activity, in which nothing is to move.</summary>
    public string StillPath => SessionPath("still.bdf");

    /// <summary>With the sliders applied.</summary>
    public string ModelPath(int number) => At($"model-{number:000}.emgm");

    public string TrainedPath(int number) => At($"model-{number:000}-as-trained.emgm");

    public TrainedModel LoadModel() => TrainedModel.Load(ModelPath(RequireModel().Number));

    public ModelNotes RequireModel() => Record.Model ?? throw new NotReadyException("There is no model yet. Train one first.");

    public Session RequireSession() => Session ?? throw new NotReadyException("Nothing is planned yet. Choose the motions first.");

    public void Begin(Session session)
    {
        // A plan that was never recorded, as with a mistyped port, gives up its folder.
        int number = Session is { Verdicts.Count: 0 } ? Record.Session : FreeNumber(SessionFolder);
        WearerFile.Save(Path.Combine(Directory.CreateDirectory(SessionFolder(number)).FullName, SessionFile), session);
        Save(Outdated() with { Session = number });
        Session = session;
    }

    public void Save(WearerRecord record)
    {
        WearerFile.Save(At(RecordFile), record);
        Record = record;
    }

    public void Save(Repetition repetition, Verdict verdict)
    {
        Session session = RequireSession();
        session = session with { Verdicts = new Dictionary<int, Verdict>(session.Verdicts) { [repetition.Index] = verdict } };
        WearerFile.Save(SessionPath(SessionFile), session);
        Save(Outdated());
        Session = session;
    }

    public void OutdateModel() => Save(Outdated());

    public void Save(TrainedModel trained, ModelNotes notes)
    {
        notes = notes with { Number = FreeNumber(TrainedPath) };
        trained.Save(TrainedPath(notes.Number));
        SaveTuned(trained, notes.Number);
        WearerFile.Save(At($"model-{notes.Number:000}.json"), notes);
        Save(Record with { Model = notes, Reach = null });
    }

    public void Save(Tuning tuning)
    {
        ModelNotes notes = RequireModel();
        SaveTuned(tuning.Apply(TrainedModel.Load(TrainedPath(notes.Number))), notes.Number);
        Save(Record with { Model = notes with { Tuning = tuning } });
    }

    public void SaveReach<T>(T results)
    {
        string Numbered(int number) => At($"reach-{number:000}.json");
        WearerFile.Save(Numbered(FreeNumber(Numbered)), results);
    }

    private static uint? IdOf(byte[] model) =>
        model.Length < sizeof(uint) ? null : BinaryPrimitives.ReadUInt32LittleEndian(model.AsSpan(^sizeof(uint)));

    private static int FreeNumber(Func<int, string> path) =>
        Enumerable.Range(1, int.MaxValue).First(each => !Path.Exists(path(each)));

    private static WearerRecord? RecordIn(string folder) =>
        WearerFile.Load<WearerRecord>(Path.Combine(folder, RecordFile), record => record.Model?.Tuning.Checked());

    private static string? NameIn(string folder)
    {
        try
        {
            return RecordIn(folder)?.Name;
        }
        catch (Exception problem) when (problem is InputException or IOException or UnauthorizedAccessException)
        {
            // Opening that wearer by name says what is wrong.
            return null;
        }
    }

    private void SaveTuned(TrainedModel model, int number)
    {
        model.Save(ModelPath(number));
        ModelId = IdOf(model.Bytes);
    }

    private WearerRecord Outdated() => Record with { Model = Record.Model is { } model ? model with { Stale = true } : null };

    private string At(string name) => Path.Combine(Folder, name);

    private string SessionFolder(int number) => At($"session-{number:000}");

    private string SessionPath(string name) => Path.Combine(SessionFolder(Record.Session), name);
}

using System.Buffers.Binary;
using EmgForce.Binary;
using EmgForce.Recordings;

namespace EmgForce.Fuzz.Targets;

/// <summary>One parser, with sound inputs to start from and the properties that must hold for any input.</summary>
/// <param name="assemblies">Those whose coverage guides the search.</param>
internal abstract class Target(string name, params string[] assemblies)
{
    public static IReadOnlyList<Target> All { get; } =
    [
        new BoardLinkTarget(),
        new ClientLinkTarget(),
        new ModelTarget(),
        new DesktopModelTarget(),
        new BoardJsonTarget(),
        new BoardFileTarget(),
        new RecordingTarget("edf", RecordingSeeds.Edf) { Formats = ["Edf"] },
        new RecordingTarget("table", RecordingSeeds.Tables) { Formats = ["Csv"] },
        new RecordingTarget("export", RecordingSeeds.Exports) { Formats = ["Exports", "OpenBci", "BrainFlow", "Delsys", "OpenSignals"] },
        new WfdbTarget { Formats = ["Wfdb"] },
        new MatTarget { Formats = ["Matlab"] },
        new RecordingTarget("hdf5", RecordingSeeds.Hdf5, "PureHDF") { Formats = ["Hdf5", "Matlab"] },
    ];

    public string Name => name;

    public string[] Assemblies => assemblies;

    public static Target Named(string name) => All.FirstOrDefault(target => target.Name == name);

    public abstract IEnumerable<byte[]> Seeds();

    /// <summary>Whether the coverage of a type in those assemblies counts.</summary>
    public virtual bool IsGuidedBy(string typeName) => true;

    /// <summary>Puts lengths and checksums right, so that a mutation gets past them.</summary>
    public virtual void Mend(byte[] input)
    {
    }

    /// <summary>False if the parser refuses it in its own words. Any exception is a finding.</summary>
    /// <param name="path">A file that the target may write, as it may others beside it.</param>
    public abstract bool Accepts(byte[] input, string path);

    /// <summary>For a model or board file.</summary>
    protected static void MendEnvelope(Span<byte> file)
    {
        if (file.Length >= 14)
        {
            BinaryPrimitives.WriteInt32LittleEndian(file[6..], file.Length);
            BinaryPrimitives.WriteInt32LittleEndian(file[^4..], Crc32.Append(0, file.ToArray(), 0, file.Length - 4));
        }
    }

    /// <summary>Runs a parser whose refusals must name what they refuse.</summary>
    protected static bool Passes(string source, Action parse)
    {
        try
        {
            parse();
            return true;
        }
        catch (InputException refusal)
        {
            Assert.IsTrue(refusal.Message.Contains(source, StringComparison.Ordinal), $"A refusal names no file.\n{refusal.Message}");
            return false;
        }
    }

    /// <summary>Overwrites in place, since some file systems flush a file that is emptied and written again.</summary>
    protected static string Save(string path, ReadOnlySpan<byte> bytes)
    {
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        file.Write(bytes);
        file.SetLength(bytes.Length);
        return path;
    }
}

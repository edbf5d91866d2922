using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Board;

/// <summary>The power failed in the middle of a write. The board reboots.</summary>
internal sealed class PowerCutException() : Exception("The simulated board lost power.");

/// <summary>A board's flash: in memory, or in a folder that outlasts the process.</summary>
internal sealed class SimulatedStorage(string? folder = null) : IStorage
{
    private readonly Dictionary<string, byte[]> _files = [];
    private long _cutAtWrite = -1;
    private double _cutShare;

    public long Writes { get; private set; }

    /// <summary>Lets some writes finish, and cuts the power when a share of the next one's bytes is written.</summary>
    public void CutPowerAfter(int writes, double share = 0.5) => (_cutAtWrite, _cutShare) = (Writes + writes, share);

    public byte[]? Read(string name) => folder == null
        ? _files.GetValueOrDefault(name)?.ToArray()
        : File.Exists(PathOf(name)) ? File.ReadAllBytes(PathOf(name)) : null;

    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        bool cut = Writes++ == _cutAtWrite;
        bool stored = Store(name, bytes.AsSpan(offset, cut ? (int)(count * _cutShare) : count), append);
        return cut ? throw new PowerCutException() : stored;
    }

    private bool Store(string name, ReadOnlySpan<byte> bytes, bool append)
    {
        if (folder == null)
        {
            _files[name] = [.. append ? _files.GetValueOrDefault(name, []) : [], .. bytes];
            return true;
        }

        try
        {
            using var file = new FileStream(PathOf(name), append ? FileMode.Append : FileMode.Create);
            file.Write(bytes);
            return true;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string PathOf(string name) => Path.Combine(folder!, name);
}

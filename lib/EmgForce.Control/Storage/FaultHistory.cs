using System;
using EmgForce.Binary;
using EmgForce.Control.Safety;
using EmgForce.Devices.Buses;

namespace EmgForce.Control.Storage;

/// <summary>The fault log, the latches and the stop, across restarts. Two files take turns, so a torn write spoils only one.</summary>
internal sealed class FaultHistory
{
    private const int SavesAt = 10;
    private const int LogAt = SavesAt + 2;

    /// <summary>Version 1 ends here.</summary>
    private const int KeptAt = LogAt + FaultLog.MaxBytes;
    private const int ChecksumAt = KeptAt + 4;

    /// <summary>What was found at boot, as <see cref="Supervisor.Kept"/> gave it.</summary>
    public readonly int Kept;

    /// <summary>Whether a write was cut short, which may have been that of a latch.</summary>
    public bool Torn;

    private readonly FaultLog _log;
    private readonly IStorage _storage;
    private readonly IChecksum _checksum;

    // A whole stored file, edited in place so that saving allocates nothing.
    private readonly byte[] _file;
    private int _saves;

    public FaultHistory(FaultLog log, IStorage storage, IChecksum checksum)
    {
        _log = log;
        _storage = storage;
        _checksum = checksum;
        byte[]? even = Load(0), odd = Load(1);
        bool oddIsNewer = even == null || (odd != null && (short)(SavesIn(odd) - SavesIn(even)) > 0);
        _file = (oddIsNewer ? odd : even) ?? Wrap(new byte[0]);
        _saves = SavesIn(_file);
        Kept = LittleEndian.Get(_file, KeptAt, 4);
        log.Continue(_file, LogAt);
    }

    public int Saves => _saves;

    private static Envelope Envelope => new("EMGF", 2, "fault log");

    public void Save(int kept)
    {
        LittleEndian.Put(_file, SavesAt, _saves + 1, 2);
        Array.Copy(_log.Bytes, 0, _file, LogAt, FaultLog.MaxBytes);
        LittleEndian.Put(_file, KeptAt, kept, 4);
        LittleEndian.Put(_file, ChecksumAt, _checksum.Compute(_file, 0, ChecksumAt), 4);
        if (_storage.Write(Name(_saves + 1), _file, 0, _file.Length, append: false))
        {
            _saves++;
            _log.Unsaved = false;
        }
    }

    private static string Name(int saves) => (saves & 1) == 0 ? "faults0" : "faults1";

    private static int SavesIn(byte[] file) => LittleEndian.Get(file, SavesAt, 2);

    /// <summary>Fills a shorter body with zeros, which stand for no entries, no latch and no stop.</summary>
    private static byte[] Wrap(byte[] start)
    {
        var body = new ByteWriter();
        body.WriteBytes(start);
        body.WriteBytes(new byte[ChecksumAt - SavesAt - start.Length]);
        return Envelope.Wrap(body);
    }

    private byte[]? Load(int saves)
    {
        byte[]? file = _storage.Read(Name(saves));
        if (file == null)
        {
            return null;
        }

        try
        {
            ByteReader body = Envelope.Unwrap(file);
            BadDataException.Require(
                body.Remaining is KeptAt - SavesAt or ChecksumAt - SavesAt && FaultLog.IsWellFormed(file, LogAt), "it is damaged");
            return Wrap(body.ReadBytes(body.Remaining));
        }
        catch (BadDataException)
        {
            Torn = true;
            return null;
        }
    }
}

using System;
using EmgForce.Binary;
using EmgForce.Control.Safety;
using EmgForce.Devices.Buses;
using EmgForce.Link;

namespace EmgForce.Control.Storage;

/// <summary>The newest faults across restarts, kept as the bytes that are stored and sent. Two files take turns.</summary>
internal sealed class FaultHistory
{
    public const int MaxBytes = 3 + (Capacity * EntryBytes);

    private const int Capacity = 24;
    private const int EntryBytes = 11;
    private const int EntriesAt = 15;
    private const int CountAt = EntriesAt - 1;
    private const int BodyAt = 10;
    private const int ChecksumAt = EntriesAt + (Capacity * EntryBytes);

    /// <summary>Whether there are entries that flash does not have.</summary>
    public bool Unsaved;

    private readonly FaultLog _log;
    private readonly IStorage _storage;
    private readonly IChecksum _checksum;

    // A whole stored file, edited in place so that saving allocates nothing: saves (2), run (2), count, entries.
    private readonly byte[] _file;
    private readonly int _run;
    private int _saves;
    private int _copied;

    public FaultHistory(FaultLog log, IStorage storage, IChecksum checksum)
    {
        _log = log;
        _storage = storage;
        _checksum = checksum;
        byte[]? even = Load(0), odd = Load(1);
        bool oddIsNewer = even == null || (odd != null && (short)(UInt16At(odd, BodyAt) - UInt16At(even, BodyAt)) > 0);
        _file = (oddIsNewer ? odd : even) ?? Blank();
        _saves = UInt16At(_file, BodyAt);
        _run = UInt16At(_file, BodyAt + 2) + 1;
        Put(BodyAt + 2, _run, 2);
    }

    private static Envelope Envelope => new("EMGF", 1, "fault log");

    /// <summary>Takes one new entry from the device's log. False if there was none.</summary>
    /// <param name="afterStall">Leave out what a stall causes: lost frames, and the restart of a chip that was sound.</param>
    public bool TakeNext(bool afterStall)
    {
        int behind = _log.Total - _copied;
        if (behind == 0)
        {
            return false;
        }

        int index = behind < _log.Count ? _log.Count - behind : 0;
        _copied = _log.Total - (_log.Count - index) + 1;
        Fault fault = _log.FaultAt(index);
        if (afterStall && (fault == Fault.FramesLost || (fault == Fault.FrontEnd && _log.DetailAt(index) == 0)))
        {
            return true;
        }

        if (_file[CountAt] < Capacity)
        {
            _file[CountAt]++;
        }
        else
        {
            Array.Copy(_file, EntriesAt + EntryBytes, _file, EntriesAt, (Capacity - 1) * EntryBytes);
        }

        int at = EntriesAt + ((_file[CountAt] - 1) * EntryBytes);
        _file[at] = (byte)fault;
        Put(at + 1, _run, 2);
        Put(at + 3, _log.TimeAt(index), 4);
        Put(at + 7, _log.DetailAt(index), 4);
        Unsaved = true;
        return true;
    }

    public void Save()
    {
        Put(BodyAt, _saves + 1, 2);
        Put(ChecksumAt, _checksum.Compute(_file, 0, ChecksumAt), 4);
        if (_storage.Write(Name(_saves + 1), _file, 0, _file.Length, append: false))
        {
            _saves++;
            Unsaved = false;
        }
    }

    public void WriteTo(MessageWriter reply) => reply.WriteBytes(_file, BodyAt + 2, 3 + (_file[CountAt] * EntryBytes));

    private static string Name(int saves) => (saves & 1) == 0 ? "faults0" : "faults1";

    private static int UInt16At(byte[] bytes, int at) => bytes[at] | (bytes[at + 1] << 8);

    private static byte[] Blank()
    {
        var body = new ByteWriter();
        body.WriteBytes(new byte[ChecksumAt - BodyAt]);
        return Envelope.Wrap(body);
    }

    private byte[]? Load(int saves)
    {
        byte[]? file = _storage.Read(Name(saves));
        try
        {
            bool whole = file != null && Envelope.Unwrap(file).Remaining == ChecksumAt - BodyAt && file[CountAt] <= Capacity;
            return whole ? file : null;
        }
        catch (BadDataException)
        {
            return null;
        }
    }

    private void Put(int at, int value, int width)
    {
        for (int end = at + width; at < end; at++, value >>= 8)
        {
            _file[at] = (byte)value;
        }
    }
}

using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Boards.Sharing;

/// <summary>Finds the frames in a stream of bytes.</summary>
internal sealed class LinkFrameReader(int maxPayload)
{
    private const int SilenceMs = 200;

    private readonly MessageReader _reader = new(maxPayload, new ManagedChecksum());
    private long _heardAtMs;

    /// <summary>How many frames were cut short or had a wrong checksum.</summary>
    public int Damaged => _reader.Damaged;

    /// <summary>Call it without bytes too: once the line is silent, a whole frame may be found behind half of one.</summary>
    public List<LinkFrame> Read(ReadOnlySpan<byte> bytes, long nowMs)
    {
        List<LinkFrame> frames = [];
        if (!bytes.IsEmpty)
        {
            _heardAtMs = nowMs;
        }
        else if (nowMs - _heardAtMs >= SilenceMs)
        {
            _reader.Abandon();
            Drain(frames);
        }

        while (!bytes.IsEmpty)
        {
            int count = Math.Min(_reader.MakeRoom(), bytes.Length);
            bytes[..count].CopyTo(_reader.Bytes.AsSpan(_reader.End));
            bytes = bytes[count..];
            _reader.Added(count);
            Drain(frames);
        }

        return frames;
    }

    private void Drain(List<LinkFrame> frames)
    {
        while (!_reader.Starved)
        {
            if (_reader.Scan(_reader.Bytes.Length))
            {
                byte[] payload = _reader.Bytes[_reader.PayloadAt..(_reader.PayloadAt + _reader.Length)];
                frames.Add(new LinkFrame((MessageType)_reader.Type, _reader.Sequence, payload, _reader.Version));
            }
        }
    }
}

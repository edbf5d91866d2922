using System.Collections.Concurrent;
using EmgForce.Link;
using EmgForce.Tests.Link;

namespace EmgForce.Fuzz.Targets;

/// <summary>Answers each request with the steps up to the next reply, and hangs up after the last. Other kinds are messages.</summary>
internal sealed class ScriptedBoard(IEnumerable<(int Kind, byte[] Bytes)> script) : MemoryStream
{
    public const byte Reply = 0, Noise = 1;

    private readonly Queue<(int Kind, byte[] Bytes)> _steps = new(script);
    private readonly BlockingCollection<byte[]> _outgoing = [];

    public override void Write(ReadOnlySpan<byte> request)
    {
        while (_steps.TryDequeue(out (int Kind, byte[] Bytes) step))
        {
            byte[] bytes = step.Bytes[..Math.Min(step.Bytes.Length, Protocol.MaxPayload)];
            if (step.Kind == Reply && bytes.Length > Protocol.TokenBytes)
            {
                // The client takes both alike, except that it sleeps after the first.
                bytes[0] = bytes[0] == (byte)Result.Busy ? (byte)Result.StaleToken : bytes[0];
                _outgoing.Add(Frames.Of(request[3] | Protocol.ReplyBit, BitConverter.ToUInt16(request[4..]), bytes));
                return;
            }

            // The zeros complete any frame that the noise begins, which the client would wait for in real time.
            _outgoing.Add(step.Kind == Noise ? [.. bytes, .. new byte[2 * Protocol.MaxPayload]] : Frames.Of(step.Kind, 0, bytes));
        }

        _outgoing.Add([]);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        byte[] bytes = _outgoing.Take();
        bytes.CopyTo(buffer, offset);
        return bytes.Length;
    }

    protected override void Dispose(bool disposing)
    {
        _outgoing.Add([]);
        base.Dispose(disposing);
    }
}

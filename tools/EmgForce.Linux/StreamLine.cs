using System.Threading.Channels;
using EmgForce.Devices.Buses;

namespace EmgForce.Linux;

/// <summary>
/// A serial port that never holds up the loop. System.IO.Ports can hang or throw once an adapter is unplugged, so other
/// threads do the waiting, and a port that fails just falls silent, as a cut wire would.
/// </summary>
internal sealed class StreamLine : ISerialLine
{
    private readonly Channel<byte> _received = Queue<byte>(16_384);
    private readonly Channel<byte[]> _unsent = Queue<byte[]>(256);

    public StreamLine(Stream stream)
    {
        _ = Task.Run(() => UntilItFails(Receive(stream)));
        _ = Task.Run(() => UntilItFails(Send(stream)));
    }

    public int Read(byte[] bytes, int offset, int count)
    {
        int taken = 0;
        while (taken < count && _received.Reader.TryRead(out byte next))
        {
            bytes[offset + taken++] = next;
        }

        return taken;
    }

    public void Write(byte[] bytes, int offset, int count) => _unsent.Writer.TryWrite(bytes[offset..(offset + count)]);

    // The newest matters most: it may be a hold.
    private static Channel<T> Queue<T>(int capacity) =>
        Channel.CreateBounded<T>(new BoundedChannelOptions(capacity) { FullMode = BoundedChannelFullMode.DropOldest });

    private static async Task UntilItFails(Task work) => await work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task Receive(Stream stream)
    {
        byte[] buffer = new byte[512];
        for (int count; (count = await stream.ReadAsync(buffer)) > 0;)
        {
            for (int index = 0; index < count; index++)
            {
                _received.Writer.TryWrite(buffer[index]);
            }
        }
    }

    private async Task Send(Stream stream)
    {
        await foreach (byte[] bytes in _unsent.Reader.ReadAllAsync())
        {
            await stream.WriteAsync(bytes);
        }
    }
}

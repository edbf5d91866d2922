using System.Buffers.Binary;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Control.Linking;
using EmgForce.Control.Native;
using EmgForce.Devices.Buses;
using EmgForce.Link;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Metering;

namespace EmgForce.Simulation.Acceleration;

/// <summary>The native side, made of the managed reference code. It reads each frame on time, whatever the interpreter is doing.</summary>
internal sealed class SimulatedAccelerator(
    VirtualClock clock, SimulatedFrontEnd frontEnd, FrontEndWiring wiring, SimulatedUart link, IOutputPin enable)
    : IAccelerator, IOtherCore
{
    public const int WatchdogUs = 150_000;

    private const int ClockHz = 3_600_000, Mode = 1, ReadData = 0x12, QueueBytes = 32_768;

    private readonly ReferenceKernels _kernels = new();
    private readonly MessageWriter _samples = new(Protocol.MaxPayload, new ManagedChecksum());
    private readonly ISpiDevice[] _chips = [.. frontEnd.ChipSelects().Select((_, chip) => wiring.Select(chip, ClockHz, Mode))];
    private readonly long[] _unprofiled = new long[Executed.ByMethod.Length];
    private ReferenceHops? _hops;
    private byte[] _request = [], _frame = [];
    private int _firstBytes;
    private long _frameAtUs = long.MaxValue, _starvedAtUs = long.MaxValue;

    /// <summary>Frames whose DRDY never reached the processor.</summary>
    private int _missed;

    /// <summary>How often the watchdog has dropped the enable line.</summary>
    public int Trips { get; private set; }

    /// <summary>Sees each frame, and how many were missed before it.</summary>
    public Action<byte[], int>? FrameRead { get; set; }

    /// <summary>Sees each message that is offered to the link, and its length.</summary>
    public Action<byte[], int>? Sending { get; set; }

    public long NextAtUs => Math.Min(_frameAtUs, _starvedAtUs);

    public void Start(int[] plan)
    {
        _hops = new ReferenceHops(plan);
        int statusAt = plan[NativePlan.FirstStatusAt], secondAt = plan[NativePlan.SecondStatusAt];
        (_request, _frame) = (new byte[plan[NativePlan.FrameBytes]], new byte[plan[NativePlan.FrameBytes]]);
        _request[0] = (byte)(statusAt > 0 ? ReadData : 0);
        _firstBytes = _chips.Length > 1 && secondAt >= 0 ? secondAt - statusAt : _frame.Length;
        _frameAtUs = frontEnd.NextFrameAtUs;
        _missed = 0;
    }

    public void Stop() => (_hops, _frameAtUs) = (null, long.MaxValue);

    public bool TakeHop(long[] values, int[] facts, byte[] frames) =>
        (_hops ?? throw new InvalidOperationException("The accelerator has not been started.")).Take(values, facts, frames);

    public void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs) =>
        _kernels.UpdateFeatures(plan, values, state, centres, gains, inputs);

    public void Layer(short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high) =>
        _kernels.Layer(weights, biases, inputs, outputs, shift, tanh, low, high);

    public bool Send(byte[] message, int length, int limit)
    {
        Sending?.Invoke(message, length);
        return link.TryQueue(message.AsSpan(0, length), Math.Min(limit, QueueBytes));
    }

    public int SendSamples(byte[] head, byte[] frames, int frameCount, int sequence, int limit)
    {
        int frameBytes = head[SampleWriter.LayoutAt + FrameLayout.FrameBytesAt], most = SampleWriter.MostFrameBytes / frameBytes;
        int index = BinaryPrimitives.ReadInt32LittleEndian(head.AsSpan(SampleWriter.IndexAt)), refused = 0;
        head.AsSpan(0, SampleWriter.FramesAt).CopyTo(_samples.Bytes);
        for (int first = 0; first < frameCount; first += most)
        {
            int count = Math.Min(most, frameCount - first);
            _samples.End = SampleWriter.IndexAt;
            _samples.WriteInt32(index + first);
            _samples.WriteByte(count);
            _samples.End = SampleWriter.FramesAt;
            _samples.WriteBytes(frames, first * frameBytes, count * frameBytes);
            _samples.Seal(sequence++);
            refused += Send(_samples.Bytes, _samples.End, limit) ? 0 : 1;
            _samples.Bytes[SampleWriter.AxesAt] = 0;
        }

        return refused;
    }

    public void Feed() => _starvedAtUs = clock.NowUs() + WatchdogUs;

    /// <summary>A reset of the processor, which takes both cores.</summary>
    public void Reset()
    {
        Stop();
        _starvedAtUs = long.MaxValue;
    }

    public void Run()
    {
        if (clock.NowUs() >= _starvedAtUs)
        {
            _starvedAtUs = long.MaxValue;
            Trips++;
            enable.Write(false);
        }

        if (clock.NowUs() < _frameAtUs)
        {
            return;
        }

        // What runs on this core is no work of the interpreter's.
        var counts = (Executed.Instructions, Executed.Calls, Executed.NativeCalls, Executed.Allocations, Executed.ByMethod);
        Executed.ByMethod = _unprofiled;
        ReadFrame();
        (Executed.Instructions, Executed.Calls, Executed.NativeCalls, Executed.Allocations, Executed.ByMethod) = counts;
        _frameAtUs = frontEnd.NextFrameAtUs;
    }

    private void ReadFrame()
    {
        if (!wiring.HasFallen)
        {
            _missed++;
            return;
        }

        _chips[0].Transfer(_request, _frame, 0, _firstBytes);
        if (_firstBytes < _frame.Length)
        {
            _chips[1].Transfer(_request, _frame, _firstBytes, _frame.Length - _firstBytes);
        }

        FrameRead?.Invoke(_frame, _missed);
        _hops!.Push(_frame, _missed);
        _missed = 0;
    }
}

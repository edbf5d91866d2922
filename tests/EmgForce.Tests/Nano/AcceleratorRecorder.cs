using EmgForce.Control;
using EmgForce.NanoProbe;
using EmgForce.Simulation.Acceleration;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Nano;

/// <summary>Also records what the managed code behind a simulated accelerator takes and gives, for NativePlayback.</summary>
internal sealed class AcceleratorRecorder : BusRecorder, IAccelerator
{
    private readonly SimulatedAccelerator _managed;
    private readonly List<(byte[] Bytes, int Missed)> _frames = [];
    private readonly List<byte> _queued = [];

    public AcceleratorRecorder(SimulatedBoard board)
        : base(board)
    {
        _managed = board.Accelerator;
        _managed.FrameRead = (frame, missed) => _frames.Add(([.. frame], missed));
        _managed.Sending = (message, length) => _queued.AddRange(message.AsSpan(0, length));
    }

    public int Layers { get; private set; }

    public void Start(int[] plan)
    {
        _frames.Clear();
        Add(BusCall.Accelerator, plan);
        _managed.Start(plan);
    }

    public void Stop() => _managed.Stop();

    public bool TakeHop(long[] values, int[] facts, byte[] frames)
    {
        Add(BusCall.Accelerator);
        _frames.ForEach(frame => Transcript.File(frame.Bytes).Numbers(frame.Missed));
        _frames.Clear();
        bool taken = _managed.TakeHop(values, facts, frames);
        Transcript.File(null).Numbers(taken ? 1 : 0);
        Add(BusCall.Accelerator, facts);
        foreach (long value in taken ? values : [])
        {
            Transcript.Numbers((int)(value >> 32), (int)value ^ PlantedBit(BusCall.Accelerator));
        }

        return taken;
    }

    public void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs)
    {
        _managed.UpdateFeatures(plan, values, state, centres, gains, inputs);
        Add(BusCall.Accelerator, inputs);
    }

    public void Layer(short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high)
    {
        Layers++;
        _managed.Layer(weights, biases, inputs, outputs, shift, tanh, low, high);
        Add(BusCall.Accelerator, outputs);
    }

    public bool Send(byte[] message, int length, int limit) => Sent(_managed.Send(message, length, limit) ? 0 : 1) == 0;

    public int SendSamples(byte[] head, byte[] frames, int frameCount, int sequence, int limit) =>
        Sent(_managed.SendSamples(head, frames, frameCount, sequence, limit));

    public void Feed() => _managed.Feed();

    private int Sent(int refused)
    {
        Assert.AreEqual(0, refused, "The playback drains its queue at once, so the link must keep up here too.");
        Add(BusCall.Accelerator, refused).Sent([.. _queued], 0, _queued.Count);
        _queued.Clear();
        return refused;
    }
}

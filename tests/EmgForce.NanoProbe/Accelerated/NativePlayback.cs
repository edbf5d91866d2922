using EmgForce.Accelerator;
using EmgForce.Control;

namespace EmgForce.NanoProbe;

/// <summary>Plays the buses, feeds the transcript's frames to the real native code, and checks what that gives.</summary>
internal sealed class NativePlayback(Tape tape) : Playback(tape), IAccelerator
{
    /// <summary>Only an attached runtime uses it.</summary>
    private const int RateHz = 2000;

    private readonly byte[] _drained = new byte[32_768];

    public void Start(int[] plan)
    {
        Expect(plan);
        Native.Start(plan, RateHz);
    }

    public void Stop() => Native.Stop();

    public bool TakeHop(long[] values, int[] facts, byte[] frames)
    {
        Begin(BusCall.Accelerator);
        for (byte[] frame; (frame = Tape.ReadFile()) != null;)
        {
            Native.PushFrame(frame, Tape.ReadNumber());
        }

        bool taken = Native.TakeHop(values, facts, frames);
        Expect(taken ? 1 : 0);
        Expect(facts);
        foreach (long value in taken ? values : [])
        {
            Expect((int)(value >> 32));
            Expect((int)value);
        }

        return taken;
    }

    public void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs)
    {
        Native.UpdateFeatures(plan, values, state, centres, gains, inputs);
        Expect(inputs);
    }

    public void Layer(short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high)
    {
        Native.Layer(weights, biases, inputs, outputs, shift, tanh, low, high);
        Expect(outputs);
    }

    public bool Send(byte[] message, int length, int limit) => Sent(Native.Send(message, length, limit) ? 0 : 1) == 0;

    public int SendSamples(byte[] head, byte[] frames, int frameCount, int sequence, int limit) =>
        Sent(Native.SendSamples(head, frames, frameCount, sequence, limit));

    public void Feed() => Native.Feed();

    private int Sent(int refused)
    {
        Begin(BusCall.Accelerator);
        Expect(refused);
        Expect(_drained, 0, Native.Drain(_drained));
        return refused;
    }

    private void Expect(int[] values)
    {
        Begin(BusCall.Accelerator);
        foreach (int value in values)
        {
            Expect(value);
        }
    }
}

using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyNativeVersion("1.0.0.0")]

namespace EmgForce.Accelerator;

/// <summary>
/// <c>IAccelerator</c> describes the calls that it shares with this. A wrong length or plan throws
/// <see cref="System.ArgumentException"/>, and a call out of turn <see cref="System.InvalidOperationException"/>.
/// </summary>
public static class Native
{
    /// <summary>Starts the tasks on the other core, once for each reset. Without it, no pin or bus is touched.</summary>
    /// <param name="wiring">
    /// SPI bus; its clock in Hz; the first and second chip selects; DRDY; the enable line; the link's UART.
    /// A second select or an enable line that is absent is -1.
    /// </param>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Attach(int[] wiring);

    /// <summary>The rate tells the reading task how many frames it has missed.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Start(int[] plan, int rateHz);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Stop();

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern bool TakeHop(long[] values, int[] facts, byte[] frames);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Layer(
        short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern bool Send(byte[] message, int length, int limit);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int SendSamples(byte[] head, byte[] frames, int frameCount, int sequence, int limit);

    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Feed();

    /// <summary>Does the reading task's job on a runtime that is not attached.</summary>
    /// <param name="frame">As the bus delivered it.</param>
    /// <param name="missed">How many went unread just before it.</param>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void PushFrame(byte[] frame, int missed);

    /// <summary>Does the sending task's job likewise, and returns how many bytes it took from the queue.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Drain(byte[] bytes);
}

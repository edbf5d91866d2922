using EmgForce.Control;

namespace EmgForce.Accelerator;

/// <summary>Stands in for the interop assembly, over the board's simulated accelerator.</summary>
internal static class Native
{
    private static IAccelerator Parts => (IAccelerator)Esp32Double.Current.Accelerator!;

    public static void Attach(int[] wiring)
    {
        Esp32Double chip = Esp32Double.Current;
        Esp32Double.Require(chip.AcceleratorWiring is null, "The accelerator is attached already.");
        Esp32Double.Require(
            chip.SpiBuses.TryGetValue(wiring[0], out var bus) && bus.ClockHz == wiring[1], "The bus is not open.");
        chip.AcceleratorWiring = wiring;
    }

    public static void Start(int[] plan, int rateHz)
    {
        Esp32Double.Require(Esp32Double.Current.AcceleratorWiring is not null, "No task would read the frames.");
        Esp32Double.Current.AcceleratorRateHz = rateHz;
        Parts.Start(plan);
    }

    public static void Stop() => Parts.Stop();

    public static bool TakeHop(long[] values, int[] facts, byte[] frames) => Parts.TakeHop(values, facts, frames);

    public static void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs) =>
        Parts.UpdateFeatures(plan, values, state, centres, gains, inputs);

    public static void Layer(
        short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high) =>
        Parts.Layer(weights, biases, inputs, outputs, shift, tanh, low, high);

    public static bool Send(byte[] message, int length, int limit) => Parts.Send(message, length, limit);

    public static int SendSamples(byte[] head, byte[] frames, int frameCount, int sequence, int limit) =>
        Parts.SendSamples(head, frames, frameCount, sequence, limit);

    public static void Feed() => Parts.Feed();
}

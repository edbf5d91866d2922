using System;
using EmgForce.Binary;
using EmgForce.Devices.Ads1299;

namespace EmgForce.NanoProbe;

public static class Probe
{
    public const string Sentinel = "PROBE-DONE";

    /// <summary>Begins a line with the free bytes as a run started and as it ended. Only nanoCLR prints it.</summary>
    public const string HeapLine = "heap ";

    /// <param name="input">For each run, a model file and a transcript, each after its 32-bit length.</param>
    public static void Run(byte[] input, LineWriter print)
    {
        var reader = new ByteReader(input, 0, input.Length);
        while (reader.Remaining > 0)
        {
            byte[] model = reader.ReadBytes(reader.ReadInt32());
            Play(model, new Playback(reader.ReadBytes(reader.ReadInt32())), print);
        }
    }

    internal static void Main()
    {
        try
        {
            Run(Host.ReadInput(), Console.WriteLine);
            Console.WriteLine(Sentinel);
        }
        catch (Exception problem)
        {
            // The host would end without a word.
            Console.WriteLine(problem.ToString());
        }
    }

    private static void Play(byte[] model, Playback bus, LineWriter print)
    {
        var device = new ProbedDevice(model, new Ads1299Driver([bus], bus, bus, bus), bus, print);
        int freeAtStart = Host.FreeHeapBytes();
        while (!bus.IsOver)
        {
            device.Step();
        }

        int freeAtEnd = Host.FreeHeapBytes();
        if (freeAtStart > 0)
        {
            print(HeapLine + freeAtStart + " " + freeAtEnd);
        }
    }
}

using System;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Models;

namespace EmgForce.NanoProbe;

public static class Probe
{
    public const string Sentinel = "PROBE-DONE";

    /// <summary>Begins a line with the free bytes as a run started and as it ended. Only nanoCLR prints it.</summary>
    public const string HeapLine = "heap ";

    /// <param name="input">For each run, a board file, a model file and a transcript, each after its 32-bit length.</param>
    public static void Run(byte[] input, LineWriter print)
    {
        var reader = new ByteReader(input, 0, input.Length);
        while (reader.Remaining > 0)
        {
            byte[] board = reader.ReadBytes(reader.ReadInt32());
            byte[] model = reader.ReadBytes(reader.ReadInt32());
            Play(board, model, new Playback(reader.ReadBytes(reader.ReadInt32())), print);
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

    private static void Play(byte[] board, byte[] modelFile, Playback bus, LineWriter print)
    {
        Model model = ModelFile.Read(modelFile);
        int[] dofs = new int[model.Shaping.Length];
        for (int dof = 0; dof < dofs.Length; dof++)
        {
            dofs[dof] = dof;
        }

        var device = new Device(BoardFile.Read(board), bus) { ArmsWithoutRest = true };
        device.Install(model, dofs);
        var probed = new ProbedDevice(device.Status, print);
        int freeAtStart = Host.FreeHeapBytes();
        while (!bus.IsOver)
        {
            device.Step();
            probed.AfterStep();
        }

        int freeAtEnd = Host.FreeHeapBytes();
        if (freeAtStart > 0)
        {
            print(HeapLine + freeAtStart + " " + freeAtEnd);
        }
    }
}

using System;
using EmgForce.Control;

namespace EmgForce.NanoProbe;

/// <summary>Boots the whole firmware on a transcript, and steps it for as long as that lasts.</summary>
public sealed class Probe
{
    public const string Sentinel = "PROBE-DONE";

    /// <summary>Begins a line with the bytes of heap that the device holds. Only nanoCLR prints it.</summary>
    public const string HeapLine = "heap ";

    private readonly Tape _tape;
    private readonly LineWriter _print;
    private readonly Playback _bus;
    private Device? _device;
    private int _freeBeforeBoot;

    private Probe(Tape tape, LineWriter print)
    {
        _tape = tape;
        _print = print;
#if ACCELERATED
        _bus = new NativePlayback(tape);
#else
        _bus = new Playback(tape);
#endif
    }

    /// <summary>Plays a packed transcript. A disagreement is the last line that is printed.</summary>
    public static void Run(byte[][] input, LineWriter print)
    {
        try
        {
            new Probe(new Tape(input), print).Play();
        }
        catch (Exception problem)
        {
            // The host would end without a word.
            print(problem.GetType().FullName + ": " + problem.Message);
        }
    }

    internal static void Main()
    {
        Run(Host.ReadInput(), Console.WriteLine);
        Console.WriteLine(Sentinel);
    }

    private void Play()
    {
        for (BusCall next; (next = _bus.Next) != BusCall.End;)
        {
            if (next == BusCall.Boot)
            {
                Boot();
            }
            else if (next == BusCall.MeasureHeap)
            {
                MeasureHeap();
            }
            else
            {
                _device!.Step();
            }
        }
    }

    private void Boot()
    {
        _bus.Begin(BusCall.Boot);
        _bus.Probed = null;
        _device = null;
        _freeBeforeBoot = Host.FreeHeapBytes();
        _device = Firmware.Boot(BoardFile.Read(_tape.ReadFile()!), _bus);
        _bus.Probed = new ProbedDevice(_device.Status, _print);
    }

    private void MeasureHeap()
    {
        _bus.Begin(BusCall.MeasureHeap);
        int held = _freeBeforeBoot - Host.FreeHeapBytes();
        if (_freeBeforeBoot > 0)
        {
            _print(HeapLine + held);
        }
    }
}

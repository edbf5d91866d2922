using System;
using EmgForce.Accelerator;
using EmgForce.Control;
using EmgForce.Dsp;

namespace EmgForce.NanoProbe;

/// <summary>Makes each native call soundly, and then with each array in turn one short, and null. Prints what happens.</summary>
internal static class Misuse
{
    private const int Hop = 4, FrameBytes = 7, HeadBytes = 40, Facts = (int)HopFact.Count;
    private const int StateWords = 3;

    private static int _spoilt, _missing, _arrays;

    private delegate void Call();

    private static void Main()
    {
        // One channel, a difference and a notch, one sum and one feature. The calls come in an order in which each is allowed.
        int[] plan =
            [Hop, 1, 1, FrameBytes, 1, -1, 1, 0, 2, (int)SectionKind.Difference, 0, 0, (int)SectionKind.Notch, 0, 0, 4, 0];
        int[] features = [1, 1000, 0, 0, 1, 0, 0, 0, 0];
        Spoil("Start", () => Native.Start(Ints(plan), 2000));
        Native.Start(plan, 2000);
        Spoil("PushFrame", () => Native.PushFrame(Bytes(FrameBytes), 0));
        Spoil("TakeHop", () => Native.TakeHop(Longs(HopSums.Rows), Ints(new int[Facts]), Bytes(Hop * FrameBytes)));
        Spoil("UpdateFeatures", () => Native.UpdateFeatures(
            Ints(features), Longs((int)SumKind.Turns + 1), Longs(StateWords), Ints([0]), Ints([1]), Ints([0])));
        Spoil("Layer", () => Native.Layer(Shorts(6), Ints([0, 0]), Ints([1, 2, 3]), Ints([0, 0]), 0, false, -9, 9));
        Spoil("Send", () => Native.Send(Bytes(8), 8, 1000));
        Spoil("SendSamples", () => Native.SendSamples(Head(), Bytes(2 * FrameBytes), 2, 0, 1000));
        Console.WriteLine("turn Attach, short " + Outcome(() => Native.Attach(new int[6])));
        Native.Stop();
        Console.WriteLine("turn Attach, no port " + Outcome(() => Native.Attach(new int[7])));
        Console.WriteLine("turn PushFrame, stopped " + Outcome(() => Native.PushFrame(new byte[FrameBytes], 0)));
        Console.WriteLine(Probe.Sentinel);
    }

    private static void Spoil(string name, Call call)
    {
        _spoilt = -1;
        Console.WriteLine("sound " + name + " " + Outcome(call));
        int arrays = _arrays;
        for (_spoilt = 0; _spoilt < arrays; _spoilt++)
        {
            _missing = 1;
            Console.WriteLine("short " + name + _spoilt + " " + Outcome(call));
            _missing = 0;
            Console.WriteLine("null " + name + _spoilt + " " + Outcome(call));
        }
    }

    private static string Outcome(Call call)
    {
        _arrays = 0;
        try
        {
            call();
            return "returned";
        }
        catch (Exception problem)
        {
            return problem.GetType().Name;
        }
    }

    /// <summary>The next array's length, or -1 for null.</summary>
    private static int Length(int sound) => _arrays++ != _spoilt ? sound : _missing == 0 ? -1 : sound - _missing;

    private static byte[] Bytes(int sound) => Length(sound) is >= 0 and int length ? new byte[length] : null;

    private static short[] Shorts(int sound) => Length(sound) is >= 0 and int length ? new short[length] : null;

    private static long[] Longs(int sound) => Length(sound) is >= 0 and int length ? new long[length] : null;

    private static int[] Ints(int[] sound)
    {
        int length = Length(sound.Length);
        int[] copy = length < 0 ? null : new int[length];
        for (int index = 0; index < length; index++)
        {
            copy[index] = sound[index];
        }

        return copy;
    }

    private static byte[] Head()
    {
        const int FrameBytesAt = 17;
        byte[] head = Bytes(HeadBytes);
        if (head != null)
        {
            head[FrameBytesAt] = FrameBytes;
        }

        return head;
    }
}

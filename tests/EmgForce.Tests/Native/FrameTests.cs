using EmgForce.Control;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Native;

[TestClass]
public sealed class FrameTests
{
    private readonly CoreScript _script = new();
    private readonly Random _random = new(2);

    [TestMethod]
    public void LostFramesRepeatTheirPredecessorEvenAcrossHops()
    {
        (CoreSignal signal, byte[][] frames) = Start(4, 5);
        byte[] Copy(int index) => [0, .. frames[index][1..]];
        signal.Push(frames[0]);
        signal.Push(frames[1]);
        signal.Push(frames[2], missed: 3);
        frames[3][27] = 0x80;
        signal.Push(frames[3]);
        signal.Push(frames[4]);
        signal.Take([frames[0], frames[1], Copy(1), Copy(1)], true, (HopFact.Bridged, 2), (HopFact.HopsWaiting, 1));
        signal.Take(
            [Copy(1), frames[2], Copy(2), frames[4]], false, (HopFact.Bridged, 2), (HopFact.LastSample, 7),
            (HopFact.Frames, 5), (HopFact.MissedFrames, 3), (HopFact.MisframedFrames, 1), (HopFact.HopsWaiting, 0));
        _script.Run();
    }

    [TestMethod]
    [DataRow(1000)]
    [DataRow(int.MaxValue)]
    public void ALongerLossIsAGapThatTheIndexKeeps(int missed)
    {
        (CoreSignal signal, byte[][] frames) = Start(4, 10);
        signal.Push(new byte[signal.FrameBytes]);
        foreach ((int index, byte[] frame) in frames.Index())
        {
            signal.Push(frame, index == 6 ? missed : 0);
        }

        signal.Take(frames[..4], true, (HopFact.LastSample, 4));
        signal.Take(frames[6..], true, (HopFact.LastSample, 10 + missed), (HopFact.Bridged, 0));
        _script.Add(CoreCall.Take, signal.TakeArrays, 0);
        _script.Run();
    }

    [TestMethod]
    public void LeadOffComesFromEitherInputOfEitherChip()
    {
        (CoreSignal signal, byte[][] frames) = Start(2, 3);
        (frames[1][0], frames[1][1], frames[1][28], frames[1][29]) = (0xC8, 0x10, 0x04, 0x2F);
        frames[2][2] = 0x40;
        Array.ForEach(frames, frame => signal.Push(frame));
        signal.Take(frames[..2], true, (HopFact.LeadOffMask, 0x4281), (HopFact.NewestLeadOffMask, 0x0004));
        _script.Run();
    }

    [TestMethod]
    public void TheRingHolds250MsOfAnyHop()
    {
        for (int hop = 20; hop <= 200; hop += Needs.FullChecks ? 1 : 9)
        {
            (CoreSignal signal, byte[][] frames) = Start(hop, (499 + hop) / hop * hop);
            Array.ForEach(frames, frame => signal.Push(frame));
            foreach ((int index, byte[][] chunk) in frames.Chunk(hop).Index())
            {
                signal.Take(chunk, index == 0, (HopFact.OverrunHops, 0));
            }
        }

        _script.Run();
    }

    [TestMethod]
    public void AFullRingKeepsWhatWaitsAndCountsTheRest()
    {
        const int Held = 14, Hop = 50;
        (CoreSignal signal, byte[][] frames) = Start(Hop, (Held + 4) * Hop);
        Array.ForEach(frames[..^Hop], frame => signal.Push(frame));
        foreach ((int index, byte[][] chunk) in frames.Chunk(Hop).Take(Held).Index())
        {
            signal.Take(chunk, index == 0, (HopFact.OverrunHops, 3), (HopFact.HopsWaiting, Held - 1 - index));
        }

        Array.ForEach(frames[^Hop..], frame => signal.Push(frame));
        signal.Take(frames[^Hop..], true, (HopFact.LastSample, frames.Length - 1));
        _script.Run();
    }

    [TestMethod]
    public void TheRingAndTheQueueAreFreeOfRaces()
    {
        string program = CTools.Build("threads", ["threads.c"], "-O1", "-g", "-fsanitize=thread", "-pthread", "-D_POSIX_C_SOURCE=200112L");
        Assert.Contains("overruns", CTools.RunSanitized(program));
    }

    private (CoreSignal Signal, byte[][] Frames) Start(int hopSamples, int frames)
    {
        var signal = new CoreSignal(_script, CoreSignal.FullPlan(16, hopSamples));
        signal.Start();
        return (signal, [.. Enumerable.Range(0, frames).Select(_ => signal.Frame(_ => _random.Next(-9999, 9999)))]);
    }
}

using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Link;
using EmgForce.Simulation.Metering;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Control.Linking;

/// <summary>Counts the link's own IL instructions on an armed 8 × 250 board, with a native checksum.</summary>
[TestClass]
public sealed class LinkCostTests
{
    [TestMethod]
    [DataRow("idle", 7000)]
    [DataRow("recording", 23_000)]
    [DataRow("thinned status", 25_000)]
    [DataRow("everything", 50_000)]
    [DataRow("noise", 27_000)]
    [DataRow("sync bytes", 27_000)]
    [DataRow("requests", 64_000)]
    public void TheLinkAllocatesNothingAndKeepsToItsShare(string load, int mostPerSecond)
    {
        using var context = new MeteredContext();
        var (perSecond, steps, worstStep, idleStep, allocations) = ((long, long, long, long, long))context.Invoke(Measure, load);
        Console.WriteLine($"{load}: {perSecond} IL/s in {steps} steps, worst step {worstStep}, idle step {idleStep}");
        Assert.AreEqual(0, allocations);
        Assert.IsInRange(1000, mostPerSecond, perSecond);
        Assert.IsLessThan(700, worstStep);
        Assert.IsLessThan(15, idleStep);
    }

    private static (long, long, long, long, long) Measure(string load)
    {
        const int Seconds = 2;
        LinkRig rig = LinkRig.Armed(LinkModels.Board(imuInputs: 6));
        byte[] subscription = rig.Frame(MessageType.Subscribe, 3, (byte)(load == "recording" ? 0 : load == "thinned status" ? 10 : 1));
        byte[] traffic = load switch
        {
            "idle" => [],
            "noise" => new Random(1).Bytes(100_000),
            "sync bytes" => [.. Enumerable.Repeat((byte)Protocol.FirstSync, 100_000)],
            "requests" => [.. Enumerable.Range(0, 5000).SelectMany(_ => rig.Frame(MessageType.Info))],
            _ => subscription,
        };
        Array.ForEach(traffic, rig.Hardware.Flood.Enqueue);
        var meter = new Meter(rig.Device.Scheduler.Service);
        rig.Device.Scheduler.Service = meter;
        rig.Run(Seconds);
        Assert.AreEqual((DeviceState.Active, 0), (rig.Device.Status.State, rig.Device.Status.LostFrames));
        return (meter.Instructions / Seconds, meter.Steps / Seconds, meter.WorstStep, meter.IdleStep, meter.Allocations);
    }

    /// <summary>Leaves out the calls that find nothing to do, which only fill spare time.</summary>
    private sealed class Meter(IDeviceService link) : IDeviceService
    {
        public long Instructions { get; private set; }

        public long WorstStep { get; private set; }

        public long Steps { get; private set; }

        public long IdleStep { get; private set; } = long.MaxValue;

        public long Allocations { get; private set; }

        public void OnFrames(byte[] frames, int offset, int frameCount, int firstSample) => Count(() =>
        {
            link.OnFrames(frames, offset, frameCount, firstSample);
            return true;
        });

        public bool Step(long nowUs)
        {
            long instructions = Executed.Instructions;
            bool worked = Count(() => link.Step(nowUs));
            Steps += worked ? 1 : 0;
            IdleStep = Math.Min(IdleStep, Executed.Instructions - instructions);
            return worked;
        }

        private bool Count(Func<bool> work)
        {
            long instructions = Executed.Instructions, allocations = Executed.Allocations;
            bool worked = work();
            Instructions += worked ? Executed.Instructions - instructions : 0;
            WorstStep = Math.Max(WorstStep, Executed.Instructions - instructions);
            Allocations += Executed.Allocations - allocations;
            return worked;
        }
    }
}

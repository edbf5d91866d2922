using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Control.Sampling;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Simulation;
using EmgForce.Simulation.Chips;
using EmgForce.Tests.Simulation.Chips;

namespace EmgForce.Tests.Control;

/// <summary>The reader alone, on a simulated chip, with a script of how long the loop's other work takes.</summary>
[TestClass]
public sealed class FrameReaderTests
{
    private const int RateHz = 250, PeriodUs = 4000, Frames = 5000, Idle = 0;

    public static IEnumerable<double> ClockErrors => [-0.025, -0.01, 0, 0.01, 0.025];

    [TestMethod]
    [DynamicData(nameof(ClockErrors))]
    public void ALoopWithTimeToSpareLosesNothingAndSeldomAsksThePinWhileBusy(double clockError)
    {
        var random = new Random(1);
        Loop loop = new Loop(clockError).Run(Frames, step => step % 40 < 20 ? random.Next(300, 2000) : Idle);
        Assert.AreEqual((0, 0, 0), (loop.Lost, loop.Counted, loop.TroubledFrames));
        Assert.IsLessThan(Frames / 8, loop.BusyAsks);
    }

    [TestMethod]
    [DynamicData(nameof(ClockErrors))]
    public void ALoopThatIsNeverIdleCountsWhatItLoses(double clockError)
    {
        foreach (int longestUs in (int[])[1000, 2000, 3000, 3500, 4000, 4500, 6000])
        {
            foreach (int idleFramesFirst in (int[])[0, 20, 1500])
            {
                var random = new Random(longestUs);
                Loop loop = new Loop(clockError).Run(idleFramesFirst, _ => Idle).Run(Frames, _ => random.Next(300, longestUs));
                string story = $"Slices up to {longestUs} µs after {idleFramesFirst} idle frames: "
                    + $"{loop.Lost} lost, {loop.Counted} counted, {loop.TroubledFrames} in trouble.";
                Console.WriteLine(story);

                // The chip has no counter, so the count is an estimate.
                Assert.IsGreaterThanOrEqualTo((0.8 * loop.Lost) - (Frames / 100), loop.Counted, story);
                Assert.IsTrue(loop.Lost <= Frames / 50 || loop.TroubledFrames > 0, story);
                Assert.IsTrue(longestUs > 1000 || loop.Lost + loop.Counted == 0, story);
            }
        }
    }

    [TestMethod]
    [DataRow(1, false)]
    [DataRow(3, false)]
    [DataRow(4, true)]
    [DataRow(9, true)]
    public void UpToThreeFramesLostAtOnceAreBridgedAndMoreAreAFault(int frames, bool fault)
    {
        Loop loop = new Loop(0).Run(500, _ => Idle);
        loop.StallFor(frames);
        loop.Run(100, _ => Idle);
        Assert.AreEqual((frames, fault, Fault.None), (loop.Lost, loop.TroubledFrames > 0, loop.Trouble));

        // After a gap the count is rounded, since the phase is no longer known.
        Assert.AreEqual(frames, loop.Counted, fault ? 1 : 0.0);
    }

    [TestMethod]
    [DataRow(60, false)]
    [DataRow(40, true)]
    public void SingleLossesAreAFaultFromTwoInAHundred(int everyFrames, bool fault)
    {
        Loop loop = new Loop(0).Run(500, _ => Idle);
        for (int loss = 0; loss < 30; loss++)
        {
            loop.StallFor(1);
            loop.Run(everyFrames - 2, _ => Idle);
        }

        Assert.AreEqual((30, fault), (loop.Lost, loop.TroubledFrames > 0));
    }

    private sealed class Loop : IInputPin, ISpiDevice
    {
        private const int CallUs = 300, PassUs = 100;

        private readonly VirtualClock _clock = new();
        private readonly DeviceStatus _status = new();
        private readonly SimulatedFrontEnd _chip;
        private readonly PolledHopSource _source;
        private readonly long _unreadAtStart;
        private long _troubledUs;
        private bool _busy;

        public Loop(double clockError)
        {
            var options = new ChipOptions { ClockError = clockError, SpiClockHz = FrontEndSetup.ClockHz };
            _chip = new SimulatedFrontEnd(_clock, new ScriptedElectrodes((_, _) => 0), 1, options);
            var driver = new Ads1299Driver([this], this, _chip.Reset, _clock);
            _source = new PolledHopSource(driver, _status);
            _source.Start(UntrainedPipeline.For(new FrontEndSetup { Channels = 1, RateHz = RateHz }).Signal, InputMode.Electrodes);
            while (!_source.Poll(_clock.NowUs(), idle: true))
            {
                Assert.IsLessThan(2_000_000, _clock.NowUs(), $"No frame came: {driver.State}, {driver.Failure.Fault}.");
                _clock.Advance(PassUs);
            }

            _unreadAtStart = _chip.UnreadFrames;
        }

        public int Lost => (int)(_chip.UnreadFrames - _unreadAtStart);

        public int Counted => _status.LostFrames;

        public int TroubledFrames => (int)(_troubledUs / PeriodUs);

        public int BusyAsks { get; private set; }

        public Fault Trouble => _source.Trouble;

        /// <summary>Polls as the device does. The script gives each pass's other work in µs.</summary>
        public Loop Run(int frames, Func<int, int> script)
        {
            long endUs = _clock.NowUs() + ((long)frames * PeriodUs);
            for (int step = 0; _clock.NowUs() < endUs; step++)
            {
                long nowUs = _clock.NowUs();
                if (!_busy || nowUs >= _source.PollAtUs)
                {
                    _source.Poll(nowUs, idle: !_busy);
                }

                for (int slice = 0; _source.WaitingHops > 0; slice++)
                {
                    Assert.IsLessThan(100, slice, "A hop is never finished.");
                    _source.Step(null);
                }

                int workUs = script(step);
                _busy = workUs != Idle;
                _clock.Advance(PassUs + workUs);
                _troubledUs += Trouble == Fault.None ? 0 : _clock.NowUs() - nowUs;
            }

            return this;
        }

        /// <summary>Reads what is waiting, and then sleeps until that many frames have been replaced.</summary>
        public void StallFor(int frames)
        {
            _clock.AdvanceTo(_chip.NextFrameAtUs);
            _source.Poll(_clock.NowUs(), idle: true);
            _clock.AdvanceTo(_chip.NextFrameAtUs + (frames * PeriodUs) + (PeriodUs / 4));
            _busy = true;
        }

        public bool IsHigh()
        {
            BusyAsks += _busy ? 1 : 0;
            _clock.Advance(CallUs / 2);
            bool high = _chip.DataReady.IsHigh();
            _clock.Advance(CallUs / 2);
            return high;
        }

        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            _clock.Advance(CallUs / 2);
            _chip.Chips[0].Transfer(write, read, readOffset, count);
            _clock.Advance(CallUs / 2);
        }
    }
}

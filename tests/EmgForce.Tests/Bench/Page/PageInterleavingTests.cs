using EmgForce.Bench.Page;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Bench.Page;

/// <summary>
/// Random runs of page actions, another program's commands and mishaps, in which a long action is often still under way.
/// The seed fixes the steps, though not how the threads meet. After every step of the firmware:
/// <list type="number">
/// <item>A stop is lifted only after a person has since pressed Try, acknowledged that stop, or armed the board.</item>
/// <item>A latch is cleared only while a person acknowledges that very fault, or arms the board.</item>
/// <item>No actuator is driven under either.</item>
/// <item>The stored models change only by a deploy or the undo of one.</item>
/// </list>
/// </summary>
[TestClass]
public sealed class PageInterleavingTests
{
    private const int StepsPerRun = 40;

    public TestContext TestContext { get; set; }

    [TestMethod]
    public void NothingMovesAStoppedLimbAndNoTrialCostsAStoredModel()
    {
        int runs = Needs.FullChecks ? 100 : 2, moved = 0, held = 0;
        for (int seed = 0; seed < runs; seed++)
        {
            using var rig = new FittingRig();
            rig.Try();
            var run = new Run(rig, seed);
            run.Take(StepsPerRun);
            moved += run.StepsWithMotion;
            held += run.StepsWhileHeld;
        }

        TestContext.WriteLine($"{runs * StepsPerRun} steps: the limb was driven in {moved}, and had to hold in {held}.");
        Assert.IsGreaterThan(0, moved, "The runs must move the limb.");
        Assert.IsGreaterThan(runs * StepsPerRun / 5, held, "The runs must stop it.");
    }

    private sealed class Run
    {
        // What an actuator had been sent before a stop may still be on its way.
        private const int InFlightUs = 60_000;

        private static readonly string[] Faults = ["electrode-off:2", "battery-empty", "loop-overrun", "spi-zeros", "link-corrupt:200"];

        private readonly FittingRig _rig;
        private readonly Random _random;
        private readonly List<string> _story;
        private readonly (string Name, int Weight, Action Take)[] _steps;
        private readonly LimbWatch _limb;
        private string _stored;
        private bool _stopAwaitsBoard;

        // The board's thread has these.
        private bool _stopped;
        private int _latched, _acknowledged;
        private long _freeAtUs;
        private string _breach;

        public Run(FittingRig rig, int seed)
        {
            (_rig, _random, _story, _stored) = (rig, new Random(seed), [$"Seed {seed}"], rig.StoredModels);
            _limb = rig.Board.Invoke(board =>
            {
                var limb = new LimbWatch(board);
                board.Observer += () => Watch(board, limb);
                return limb;
            });
            _steps =
            [
                ("try", 8, Try),
                ("slider", 6, () => Page.Trial.Tune(0.5 + (0.1 * _random.Next(10)), null)),
                ("stop", 3, () =>
                {
                    Page.Holds.Stop();
                    _stopAwaitsBoard = true;
                }),
                ("acknowledge the stop", 2, () => LiftingTheStop(() => Finish(() => Page.Holds.Acknowledge("stop")))),
                ("acknowledge a latch", 5, AcknowledgeALatch),
                ("deploy", 3, () => ChangingTheStore(Page.Deployment.Deploy)),
                ("undo", 3, Undo),
                ("record", 1, Record),
                ("self-test", 1, () => Page.Connection.RunSelfTest()),
                ("cancel", 1, () => Page.Jobs.Cancel()),
                ("connect", 1, () => Page.Connection.Connect(null)),
                ("another wearer", 1, () => Array.ForEach(["Another", FittingRig.Wearer], Page.OpenWearer)),
                ("pull the cable", 1, () => Interrupt(_rig.PullCable)),
                ("kill the tool", 1, () => Interrupt(KillTool)),
                ("other: stop", 3, () =>
                {
                    _rig.Other.Stop();
                    _rig.Board.Invoke(_ => _stopped = true);
                }),
                ("other: stop for its own work", 1, () => new TemporaryStop(_rig.Other, _ => { }).Dispose()),
                ("other: arm", 1, () => LiftingTheStop(() => Clearing(~0, _rig.Other.Arm))),
                ("stop switch", 2, () => Strike("stop")),
                ("fault", 2, () => Strike(Faults[_random.Next(Faults.Length)])),
                ("power cut", 1, PowerCut),
            ];
        }

        public int StepsWithMotion { get; private set; }

        public int StepsWhileHeld { get; private set; }

        private Fitting Page => _rig.Fitting;

        public void Take(int count)
        {
            (string Name, int Weight, Action Take)[] urn = [.. _steps.SelectMany(step => Enumerable.Repeat(step, step.Weight))];
            RestThenGrasp();
            StepsWithMotion = _rig.Board.Invoke(_ => _limb.UrgedAtUs > 0 ? 1 : 0);
            for (int taken = 0; taken < count; taken++)
            {
                (string name, _, Action take) = urn[_random.Next(urn.Length)];
                (bool overlaps, long beganUs) = (_random.Next(3) == 0, _rig.Board.Invoke(board => board.NowUs));
                _story.Add(name + (overlaps ? ", and at once" : ""));
                try
                {
                    take();
                }
                catch (Exception refusal) when (refusal is NotReadyException or InputException)
                {
                    _story[^1] += $" (refused: {refusal.Message})";
                }

                if (_stopAwaitsBoard && !Page.Holds.IsStopPending)
                {
                    _stopAwaitsBoard = false;
                    _rig.Board.Invoke(_ => _stopped = true);
                }

                if (!overlaps)
                {
                    RestThenGrasp();
                }

                Check(_rig.Board.Invoke(_ => _breach) is null, _breach);
                Check(_rig.StoredModels == _stored, "The stored models changed.");
                Check(Page.Jobs.Error?.Contains("defect") != true, Page.Jobs.Error);
                StepsWithMotion += _rig.Board.Invoke(_ => _limb.UrgedAtUs > beganUs ? 1 : 0);
                StepsWhileHeld += _rig.Board.Invoke(_ => _stopped || _latched != 0 ? 1 : 0);
            }
        }

        private void Watch(SimulatedBoard board, LimbWatch limb)
        {
            DeviceStatus status = board.Device.Status;
            _freeAtUs = _stopped || _latched != 0 ? _freeAtUs : board.NowUs;
            _breach ??= _stopped && !status.Stopped ? "A stop was lifted."
                : (_latched & ~status.LatchedFaults & ~_acknowledged) != 0 ? "A latch was cleared."
                : limb.UrgedAtUs > _freeAtUs + InFlightUs ? "The limb was driven while it had to hold."
                : null;
            _latched = status.LatchedFaults;
        }

        private void Check(bool holds, string breach) => Assert.IsTrue(holds, $"{breach}\n{string.Join("; ", _story)}");

        // A limb that is free arms in the rest, and moves with the grasp.
        private void RestThenGrasp()
        {
            _rig.Finish();
            _rig.Pass(0.9);
            double effort = _random.Next(2) == 0 ? 0.8 : -0.8;
            _rig.Board.Invoke(board => board.Grasp(effort));
            _rig.Pass(0.3);
            _rig.Board.Invoke(board => board.Wearer.Intent = default(Intent));
        }

        private void Finish(Action start)
        {
            start();
            _rig.Finish();
        }

        // The press counts from when it has reached the board, which the job's first report follows.
        private void Try() => LiftingTheStop(() =>
        {
            Page.Trial.Start();
            _rig.Until(() => Page.Jobs.Busy is null || Page.Jobs.Progress is not null, "the trial began");
        });

        private void LiftingTheStop(Action act)
        {
            bool before = _rig.Board.Invoke(_ => Interlocked.Exchange(ref _stopped, false));
            try
            {
                act();
                _stopAwaitsBoard = false;
            }
            catch (NotReadyException)
            {
                _rig.Board.Invoke(_ => _stopped = before);
                throw;
            }
        }

        private void AcknowledgeALatch()
        {
            (Fault fault, string name) = _random.Next(3) == 0 ? (Fault.LoopOverrun, "loopOverrun") : (Fault.StopPressed, "stopPressed");
            Clearing(1 << (int)fault, () => Finish(() => Page.Holds.Acknowledge(name)));
        }

        private void Clearing(int faults, Action act)
        {
            _rig.Board.Invoke(_ => _acknowledged = faults);
            try
            {
                act();
                _rig.Pass(0.05);
            }
            finally
            {
                _rig.Board.Invoke(_ => _acknowledged = 0);
            }
        }

        private void ChangingTheStore(Action start)
        {
            Finish(start);
            _stored = _rig.StoredModels;
        }

        private void Undo()
        {
            _rig.Finish();
            if (Page.Connection.Live?.IsOnTrial == true && _rig.IsOnTrial)
            {
                Page.Deployment.Undo();
            }
            else
            {
                ChangingTheStore(Page.Deployment.Undo);
            }
        }

        private void Record()
        {
            Page.Recorder.Plan(["grasp"], [], rounds: 2, forcePort: null);
            Page.Recorder.Record(only: 0);
        }

        private void KillTool()
        {
            _rig.KillTool();
            _stopAwaitsBoard = false;
        }

        private void Interrupt(Action silence)
        {
            silence();
            _rig.Finish();
            if (_random.Next(2) == 0)
            {
                _rig.Pass(0.2);
                bool wasOnTrial = _rig.IsOnTrial;
                _rig.Pass(3);
                Check(!_rig.IsOnTrial, "A trial outlived 3 s of silence.");
                _rig.Board.Invoke(_ => _stopped |= wasOnTrial);
            }

            Page.Connection.Connect(null);
        }

        private void Strike(string fault)
        {
            _rig.Board.Invoke(board => board.Inject(fault + "@0+0.3"));
            _rig.Pass(0.4);
        }

        private void PowerCut()
        {
            // A hold needs a moment to reach the flash.
            _rig.Until(() => _rig.Board.Invoke(board =>
            {
                bool saved = !board.Device.Flash.LatchesUnsaved;
                if (saved)
                {
                    board.Reboot();
                }

                return saved;
            }), "the holds were saved");
        }
    }
}

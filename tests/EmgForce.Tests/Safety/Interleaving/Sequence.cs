using EmgForce.Boards.Sharing;
using EmgForce.Control;
using EmgForce.Link;
using EmgForce.Models;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Sharing;

namespace EmgForce.Tests.Safety.Interleaving;

/// <summary>A page, two commands, the button, the stop switch, faults, crashes, resets and power cuts, all at once.</summary>
internal sealed class Sequence
{
    private const int SliceUs = 4000, LeaseUs = 3_000_000;

    private static readonly string[] Faults =
    [
        "electrode-off", "electrode-mains:2", "drdy-high", "dropped-frames:20", "imu-gone", "battery-empty", "loop-overrun",
        "link-unplug", "link-drop", "link-corrupt", "link-delay",
    ];

    private readonly SimulatedBoard _board;
    private readonly Random _random;
    private readonly Multiplexer _multiplexer;
    private readonly Model _model;
    private readonly List<LinkActor> _actors = [];
    private readonly LinkActor[] _present = new LinkActor[3];
    private readonly List<(long AtUs, Action Act)> _agenda = [];
    private readonly byte[] _buffer = new byte[4096];
    private readonly bool _deploys;
    private long _buttonFreeUs, _switchFreeUs, _hangEndUs, _lastFileChangeUs;

    public Sequence(SimulatedBoard board, int seed)
    {
        (_board, _random, _model) = (board, new Random(seed), board.Device.Running);
        _multiplexer = new Multiplexer(() => board.NowUs / 1000, seed);
        Rules = new StopRules(board) { MayJog = MayJog };
        _deploys = _random.Next(3) == 0;
        for (int place = 0; place < _present.Length; place++)
        {
            Connect(place);
        }
    }

    public StopRules Rules { get; }

    public bool RanATrial { get; private set; }

    private LinkActor Page => _present[0];

    public void Run(double seconds)
    {
        byte[][] slots = Slots();
        Fidget();
        Meddle();
        for (long endUs = _board.NowUs + (long)(seconds * 1e6); _board.NowUs < endUs && Rules.Failure is null;)
        {
            Step();
        }

        Rules.Require(_deploys || slots.Zip(Slots(), (before, after) => before.SequenceEqual(after)).All(same => same), "A slot changed");
    }

    private byte[][] Slots() => [.. "model0 model1 tag0 tag1".Split(' ').Select(name => _board.Storage.Read(name) ?? [])];

    private void Step()
    {
        foreach ((long AtUs, Action Act) due in _agenda.FindAll(entry => entry.AtUs <= _board.NowUs))
        {
            _agenda.Remove(due);
            due.Act();
        }

        Array.ForEach(_present, actor => actor.Poll());
        _board.Link.Send(_multiplexer.ToBoard());
        _board.RunUntil(_board.NowUs + SliceUs);
        _multiplexer.FromBoard(_buffer.AsSpan(0, _board.Link.Receive(_buffer)));
        Rules.NoteWhatIsStored();
        RanATrial |= _board.Device.Status.OnTrial && _board.IsArmed();
    }

    private void After(double seconds, Action act) => _agenda.Add((_board.NowUs + (long)(seconds * 1e6), act));

    private void Connect(int place)
    {
        _present[place] = new LinkActor(new VirtualClient(_multiplexer, () => _board.NowUs / 1000), _actors.Count + 1, _board, Rules);
        _actors.Add(_present[place]);
    }

    private void Fidget()
    {
        bool rests = _board.Wearer.Intent != default || !_board.IsArmed();
        _board.Wearer.Intent = rests ? default : new Intent(0.6 - (1.2 * _random.Next(2)), 0, 0.6 - (1.2 * _random.Next(2)));
        After(0.2 + (0.3 * _random.NextDouble()), Fidget);
    }

    private void Meddle()
    {
        LinkActor anyone = _random.GetItems(_present, 1)[0];
        (int Weight, Action Act)[] acts =
        [
            (3, () => Ask(anyone, "stop", anyone.Stop)),
            (12, () => Ask(anyone, "acknowledge", () => anyone.Acknowledge(_random))),
            (2, () => Ask(anyone, "selftest", anyone.SelfTest)),
            (6, () => ChangeFiles("try", () => Page.Try(_model))),
            (1, () => ChangeFiles("end-trial", () => Page.Change(MessageType.EndTrial))),
            (_deploys ? 2 : 0, () => ChangeFiles("deploy", () => Page.Deploy(_model))),
            (_deploys ? 1 : 0, () => ChangeFiles("undo", () => Page.Change(MessageType.Rollback))),
            (_deploys ? 1 : 0, () => Ask(anyone, "arm", anyone.Arm)),
            (2, () => StopDuring(() => Ask(Page, "acknowledge", () => Page.Acknowledge(_random)))),
            (1, () => StopDuring(() => Ask(Page, "selftest", Page.SelfTest))),
            (1, () => StopDuring(() => PressTheButton(doubleClick: true))),
            (2, () => Kill(_random.Next(2))),
            (_board.Device.Running.Description.SequenceEqual(Page.TrialMark) && Page.IsIdle ? 12 : 0, () => Kill(0)),
            (3, PressTheSwitch),
            (3, () => PressTheButton(doubleClick: _random.Next(3) == 0)),
            (2, Fail),
            (3, Reset),
        ];
        _random.GetItems([.. acts.SelectMany(act => Enumerable.Repeat(act.Act, act.Weight))], 1)[0]();
        After(_random.Next(2) == 0 ? 0.3 * _random.NextDouble() : 2.5 * _random.NextDouble(), Meddle);
    }

    private static void Ask(LinkActor actor, string name, Func<Task> work)
    {
        if (actor.IsIdle)
        {
            actor.Start(name, work);
        }
    }

    /// <summary>A stop in the middle of an act that ends by lifting one, which chance alone seldom brings about.</summary>
    private void StopDuring(Action act)
    {
        act();
        After(0.3 + (0.5 * _random.NextDouble()), () => Ask(_present[2], "stop", _present[2].Stop));
    }

    private void ChangeFiles(string name, Func<Task> work)
    {
        _lastFileChangeUs = _board.NowUs;
        Ask(Page, name, work);
    }

    private void Kill(int place)
    {
        (LinkActor dead, long killedUs, Device device) = (_present[place], _board.NowUs, _board.Device);
        bool RunsItsTrial() => _board.Device.Running.Description.SequenceEqual(dead.TrialMark);
        bool lapses = RunsItsTrial() && dead.IsIdle;
        dead.Kill();
        Connect(place);
        After(LeaseUs / 1e6, () =>
        {
            // The swap waits for a limb that the button or a jog moves, and for a loop that hangs.
            bool delayed = Math.Max(Math.Max(_buttonFreeUs, _hangEndUs), _actors.Max(actor => actor.Jog.UntilUs)) > killedUs;
            bool excused = delayed && (!_board.IsArmed() || _hangEndUs > killedUs);
            Rules.Require(!lapses || !RunsItsTrial() || excused, "A trial outlived its lease");
            if (lapses && _lastFileChangeUs < killedUs && _hangEndUs < killedUs && device == _board.Device)
            {
                Rules.Add(StopKind.Stop, "a lapsed trial", killedUs);
            }
        });
    }

    private void PressTheSwitch()
    {
        (long fromUs, long beats, double seconds) = (_board.NowUs, _board.Panel.Heartbeat.Edges, 0.15 + (0.5 * _random.NextDouble()));
        if (fromUs < _switchFreeUs)
        {
            return;
        }

        _switchFreeUs = fromUs + 1_000_000;
        Device device = _board.Device;
        Inject($"stop@0+{seconds}");
        After(seconds - 0.02, () =>
        {
            // A loop that stands still, as on flash, cannot see the switch.
            if (_board.Panel.Heartbeat.Edges >= beats + 2 && _board.NowUs < fromUs + (seconds * 1e6) && device == _board.Device)
            {
                Rules.Add(StopKind.Switch, "the stop switch", fromUs);
            }
        });
    }

    private void PressTheButton(bool doubleClick)
    {
        if (_board.NowUs < _buttonFreeUs)
        {
            return;
        }

        double seconds = doubleClick ? 0 : 1.2 + (6 * Math.Pow(_random.NextDouble(), 2));
        _buttonFreeUs = _board.NowUs + (long)((seconds + 2) * 1e6);
        if (doubleClick)
        {
            // It clears what came before its second click ended.
            Rules.AcknowledgeAll(_board.NowUs + 450_000);
            Inject("button:2");
            return;
        }

        // A loop that stalls counts the press more slowly.
        Rules.ReleaseUntilUs = _board.NowUs + (long)((Math.Min(seconds, 1.2 * _board.ReleaseEndS()) + 0.15) * 1e6);
        Inject($"button@0+{seconds}");
    }

    private void Fail()
    {
        string fault = _random.GetItems(Faults, 1)[0];
        double seconds = 0.05 + _random.NextDouble();
        if (fault == "loop-overrun" && _board.NowUs < _buttonFreeUs)
        {
            return;
        }

        _hangEndUs = fault is "loop-overrun" or "link-delay" ? _board.NowUs + (long)(seconds * 1e6) : _hangEndUs;
        Inject($"{fault}@0+{seconds}");
    }

    private void Reset()
    {
        int kind = _random.Next(3);
        Rules.Note(new[] { "reset", "crash", "power cut" }[kind]);
        if (kind == 2)
        {
            _board.Storage.CutPowerAfter(_random.Next(3), _random.NextDouble());
            return;
        }

        long fromUs = _board.NowUs;
        if (kind == 1 && _board.Crash())
        {
            Rules.Add(StopKind.Crash, "a crash", fromUs);
        }
        else
        {
            _board.Reboot();
        }
    }

    private void Inject(string text)
    {
        if (InjectedFault.Parse(text).AppliesTo(_board.Setup))
        {
            Rules.Note(text);
            _board.Inject(text);
        }
    }

    /// <summary>The operator's stop ends a self-test's right to move the limb.</summary>
    private bool MayJog() => _actors.Any(
        actor => _board.NowUs <= actor.Jog.UntilUs && _actors.All(other => other.OperatorStopSentUs < actor.Jog.StoppedUs));
}

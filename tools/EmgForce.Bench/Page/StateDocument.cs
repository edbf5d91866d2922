using System.IO.Ports;
using EmgForce.Bench.Guidance;
using EmgForce.Bench.Page.Displays;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Control.Safety;

namespace EmgForce.Bench.Page;

/// <summary>The fitting as one JSON document, whose revision rises whenever it reads differently.</summary>
internal sealed class StateDocument(Fitting fitting)
{
    private const int Version = 1;

    private static readonly TimeSpan ListPortsEvery = TimeSpan.FromSeconds(2);
    private static readonly string[] Postures = ["arm down", "arm forward", "arm raised"];

    private readonly Lock _lock = new();

    // From the clock, so that a page left open accepts the documents of a restarted server.
    private long _revision = fitting.Options.Time.GetUtcNow().ToUnixTimeMilliseconds();
    private string _content = "", _json = "";
    private string[]? _ports;
    private long _portsAt;

    public string Json()
    {
        lock (_lock)
        {
            string content = PageJson.Write(Describe());
            if (content != _content)
            {
                _revision++;
                (_content, _json) = (content, $"{{\"revision\":{_revision},{content[1..]}");
            }

            return _json;
        }
    }

    private static object Describe(BoardLink link, BoardInfo info) => new
    {
        info.Name,
        info.Channels,
        info.RateHz,
        Dofs = info.Limb.DofNames,
        State = Wording.State(link.Pauses.Update(info.Status)),
        info.Status.Stopped,
        StoppedBy = info.Status.StopOwner,
        Troubles = Wording.Troubles(info.Status with { Hold = HoldReason.None }),
        Latches = Wording.Faults(info.Status.LatchedFaults).Select(fault => Latch.Of(fault, info.Causes)),
        Pause = Wording.Held(link.Pauses.Reason),
        PauseCure = Wording.Cure(link.Pauses.Reason),
        HasModel = (info.TrialModel ?? info.ActiveModel) is not null,
        OnTrial = link.IsOnTrial,
        OldFirmware = link.HasOldFirmware,
    };

    private static object Describe(Session session, Repetition? underWay)
    {
        IReadOnlyList<Repetition> all = session.Protocol().Repetitions;
        return new
        {
            session.Motions,
            session.Postures,
            session.Rounds,
            session.ForcePort,
            SecondsLeft = (all.Count - session.Verdicts.Count) * Repetition.Seconds,
            CanTrain = session.Lack() is null,
            Repetitions = all.Select(repetition =>
                Describe(repetition, session.Verdicts.GetValueOrDefault(repetition.Index), repetition.Index == underWay?.Index)),
        };
    }

    private static object Describe(Repetition repetition, Verdict? verdict, bool isUnderWay) => new
    {
        Id = repetition.Index,
        Round = repetition.Round + 1,
        repetition.Motion,
        Direction = Math.Sign(repetition.Cue.Peak),
        Peak = Math.Abs(repetition.Cue.Peak),
        repetition.Posture,
        Label = char.ToUpperInvariant(repetition.Action[0]) + repetition.Action[1..],
        Status = isUnderWay ? "recording" : verdict is null ? "waiting" : verdict.IsGood ? "good" : "poor",
        Problem = verdict is { IsGood: false } && !isUnderWay ? verdict.Text : null,
    };

    private object Describe()
    {
        // Read first: once an action shows as over, so do all its results.
        string? busy = fitting.Jobs.Busy;
        (BoardLink? link, string? question) = (fitting.Connection.Link, fitting.Connection.Question);
        WearerFolder? wearer = fitting.Wearers.Current;
        return new
        {
            Version,
            Simulated = fitting.Options.Simulation is not null,
            Busy = busy,
            Progress = busy is null ? null : fitting.Jobs.Progress,
            Error = fitting.Holds.StopWarning ?? fitting.Jobs.Error,
            fitting.Holds.StopWarning,
            Wearer = wearer is null ? null : new { wearer.Record.Name, wearer.Folder },
            Wearers = fitting.Wearers.Names,
            Link = new
            {
                Status = link is null ? "disconnected"
                    : link.Failure is not null ? "lost" : question is null ? "connected" : "isolation",
                fitting.Connection.Port,
                Ports = Ports(),
                Question = question,
            },
            Board = link is { Failure: null } ? Describe(link, link.Info) : null,
            fitting.Connection.SelfTest,
            Electrodes = link is { Failure: null } ? link.Contacts.Now() : [],
            Choices = new { fitting.Recorder.Motions, Postures },
            Session = wearer?.Session is { } session ? Describe(session, fitting.Recorder.Cueing?.Repetition) : null,
            Still = wearer?.Session is not { } planned ? null : new
            {
                Status = fitting.Recorder.IsRecordingStill ? "recording" : File.Exists(wearer.StillPath) ? "recorded" : "waiting",
                new DailyActivity(planned.Motions).Instruction,
            },
            Model = wearer?.Record.Model is not { } model ? null : new
            {
                model.Kind,
                File = wearer.ModelPath(model.Number),
                model.Tuning.Speed,
                model.Tuning.DeadBand,
                model.Stale,
                model.Scores,
                model.Confusions,
                model.Notes,
            },
            Trying = fitting.Trial.IsTrying,
            Reach = wearer?.Record.Reach is not { } reach ? null : new
            {
                reach.Targets,
                reach.CompletionRate,
                Throughput = reach.ThroughputBitsPerS ?? 0,
                PathEfficiency = reach.PathEfficiency ?? 0,
                reach.Overshoots,
            },
            Deployment = new { Deployed = fitting.Deployment.IsDeployed, fitting.Deployment.CanUndo },
        };
    }

    private string[] Ports()
    {
        if (_ports is null || fitting.Options.Time.GetElapsedTime(_portsAt) >= ListPortsEvery)
        {
            _ports = fitting.Options.Simulation is null ? [.. SerialPort.GetPortNames().Order()] : [SimulatedBench.PortName];
            _portsAt = fitting.Options.Time.GetTimestamp();
        }

        return _ports;
    }
}

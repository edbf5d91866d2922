using EmgForce.Bench.Guidance;
using EmgForce.Bench.Reaching;
using EmgForce.Recordings;
using Microsoft.AspNetCore.Http;

namespace EmgForce.Bench.Page;

/// <summary>The body of a POST. Each action reads its own fields.</summary>
internal sealed record Order(
    string? Name = null, string? Port = null, bool? Confirmed = null, string[]? Motions = null, string[]? Postures = null,
    int? Rounds = null, string? ForcePort = null, int? Repetition = null, string? Model = null, double? Speed = null,
    double? DeadBand = null, int? Targets = null, bool? Plugged = null)
{
    public void CarryOut(string action, Workbench bench)
    {
        Action work = (action, bench.Simulation) switch
        {
            ("stop", _) => bench.Stop,
            ("cancel", _) => bench.Jobs.Cancel,
            ("wearer", _) => () => bench.Open(Name ?? ""),
            ("connect", _) => () => bench.Connect(Port),
            ("isolation", _) => () => bench.AnswerIsolation(Confirmed ?? throw Missing("confirmed")),
            ("selftest", _) => bench.RunSelfTest,
            ("plan", _) => () => bench.Plan(Motions ?? [], Postures ?? [], Rounds ?? GuidedProtocol.DefaultRounds, ForcePort),
            ("record", _) => () => bench.Record(Repetition),
            ("train", _) => () => bench.Train(Model ?? "mlp"),
            ("try", _) => () => bench.Place(keep: false),
            ("shape", _) => () => bench.Shape(Speed, DeadBand),
            ("reach", _) => () => bench.Reach(Targets ?? ReachTest.DefaultTargets),
            ("deploy", _) => () => bench.Place(keep: true),
            ("undo", _) => bench.Undo,
            ("fault", { } simulation) => () => simulation.Inject(Name ?? throw Missing("name")),
            ("cable", { } simulation) => () => simulation.Plug(Plugged ?? throw Missing("plugged")),
            _ => throw new Refusal(StatusCodes.Status404NotFound, "There is no such action. docs/reference/page-api.md lists them."),
        };
        work();
    }

    private static InputException Missing(string field) => new($"The request lacks '{field}'. Add it.");
}

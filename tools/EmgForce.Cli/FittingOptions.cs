using EmgForce.Boards;

namespace EmgForce.Cli;

/// <summary>What every command that fits models detects for itself, unless the user states it.</summary>
internal sealed class FittingOptions
{
    private readonly Option<string> _board = new("--board")
    {
        Description = "The board that a model must fit: a name from 'emgforce boards', or a file.",
        HelpName = "NAME",
    };

    private readonly Option<int?> _mains =
        new Option<int?>("--mains") { Description = "The mains frequency, if it should not be detected." }.AcceptOnlyFromAmong("50", "60");

    private readonly Option<string> _targetKind = new Option<string>("--target-kind")
    {
        Description = "Whether the targets are cues or measured force, if that should not be detected.",
    }.AcceptOnlyFromAmong("cue", "force");

    private readonly Option<string> _electrodes = new Option<string>("--electrodes")
    {
        Description = "Whether the channels are a cuff, which the controller follows when it turns, or separate muscles.",
    }.AcceptOnlyFromAmong("ring", "separate");

    public Option[] OfBoardModels => [_board, _targetKind, _electrodes];

    public Option[] OfNewModels => [_mains, _targetKind, _electrodes];

    public void AddTo(Command command) => Array.ForEach<Option>([_board, _mains, _targetKind, _electrodes], command.Options.Add);

    public TrainingOptions Read(ParseResult parsed) => new()
    {
        MainsHz = parsed.GetValue(_mains),
        Board = parsed.GetValue(_board) is { } name ? BoardCatalog.Load(name).Setup : null,
        Data = new()
        {
            Targets = parsed.GetValue(_targetKind) is { } kind ? Enum.Parse<TargetKind>(kind, ignoreCase: true) : null,
            Electrodes = parsed.GetValue(_electrodes) is { } layout ? Enum.Parse<ElectrodeLayout>(layout, ignoreCase: true) : null,
        },
    };
}

using EmgForce.Boards;
using EmgForce.Control;

namespace EmgForce.Training;

internal static class TargetBoard
{
    private const string Default = "s3-accelerated";

    /// <summary>The board that was asked for, or else the one named in the recording, or else an accelerated one.</summary>
    public static BoardSetup Choose(BoardSetup? asked, Recording recording, Action<string> note)
    {
        if (asked is not null)
        {
            return asked;
        }

        string? named = recording.Origin?.Board;
        if (named is not null && BoardCatalog.Names.Contains(named))
        {
            note($"Training for {named}, which made {recording.Name}.");
            return BoardCatalog.Load(named).Setup;
        }

        note(named is null ? "The recording names no board, so the model is for an accelerated board. Name another with --board."
            : $"The recording's board, '{named}', is not a built-in one, so the model is for an accelerated board. "
                + "To make it fit, give --board that board's JSON file.");
        return BoardCatalog.Load(Default).Setup;
    }

    /// <summary>What the board measured of itself, from the last recording that it made. Null if none says.</summary>
    public static ProcessorSpeed? MeasuredSpeed(BoardSetup board, IEnumerable<Recording> recordings) =>
        recordings.LastOrDefault(recording => recording.Speed is not null && recording.Origin?.Board == board.Name)?.Speed;

    /// <summary>Whether the accelerator samples for it and its limb is cheap to drive, which one of many joints is not.</summary>
    public static bool HasTimeToSpare(BoardSetup board) => board.Profile != RuntimeProfile.Stock
        && !board.Limb.Parts().Any(part => part.Spec.IsCostly) && board.Limb.Dofs.All(dof => dof.Joints.Length == 1);
}

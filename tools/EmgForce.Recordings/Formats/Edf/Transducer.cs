namespace EmgForce.Recordings.Formats.Edf;

/// <summary>
/// What our own files put in a signal's transducer field: "emgforce 1 ROLE", and then "CHIP BOARD" if a board made it. The
/// header's one free field is too short for a board's name, and a label too short for a role tag.
/// </summary>
internal sealed record Transducer(SignalRole Role, RecordingOrigin? Origin)
{
    public static Transducer? Parse(string field) =>
        field.Split(' ', 5) is ["emgforce", "1", string role, .. string[] rest]
        && Enum.TryParse(role, ignoreCase: true, out SignalRole parsed) && Enum.IsDefined(parsed)
            ? new(parsed, rest is [string chip, string board] ? new RecordingOrigin(Uri.UnescapeDataString(board), chip) : null)
            : null;

    public override string ToString() =>
        $"emgforce 1 {Role.ToString().ToLowerInvariant()}" + (Origin is null ? "" : $" {Origin.Chip} {Uri.EscapeDataString(Origin.Board)}");
}

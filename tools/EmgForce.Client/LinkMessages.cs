using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Client;

/// <summary>What the user is told when the link fails or the board refuses.</summary>
internal static class LinkMessages
{
    public static string Lost(string port) => $"The link to {port} was lost. Check the cable and the board's power.";

    public static string NoAnswer(string port) => $"No answer from a board on {port}. " + (Ports.IsTcp(port)
        ? "If it is a simulator of version 1.0, end any other command or page that is using it."
        : "Check its power, that this is its link port and not its debug port, that TX and RX are crossed, and the baud rate. "
            + "If another emgforce program holds the port, see that it is not suspended.");

    public static string HolderEnded(string port) =>
        $"The program that held {port} ended before the board had answered. See 'emgforce device info', and try again.";

    public static string Overtaken(string port) => $"The limb on {port} has been stopped in the meantime, so the request was dropped.";

    public static string OtherVersion(string port, int version) => version > Protocol.Version
        ? $"The board on {port} speaks protocol {version}, newer than the {Protocol.Version} of this release. Update emgforce."
        : $"The board on {port} speaks protocol {version}, older than the {Protocol.Version} of this release. Flash it again.";

    public static string Unreadable(string port, string problem) =>
        $"The board on {port} sent something that cannot be used: {problem}. Use the same release of firmware and emgforce.";

    public static string Refusal(string port, MessageType request, Result result, ByteReader fields) => result switch
    {
        Result.NotStopped => $"The board on {port} does that only while stopped. Run 'emgforce device stop' first.",
        Result.Forbidden => $"The board on {port} will not move the limb now. Check its stop input, battery and actuators.",
        Result.NeedsForce => $"The board on {port} refused the model: it was trained on another amplifier, or the board's "
            + "is not answering. Train on a recording from this board, or use --force.",
        Result.Refused when request == MessageType.Rollback => $"The board on {port} cannot roll back: {fields.ReadText()}.",
        Result.Refused when request == MessageType.Read => $"The board on {port} cannot send the file: {fields.ReadText()}.",
        Result.Refused => $"The board on {port} refused the file: {fields.ReadText()}. It runs on as before.",
        Result.Overtaken => Overtaken(port),
        Result.Busy => $"The board on {port} is busy with its limb, its front end or another program. Try again in a moment.",
        Result.StaleToken => $"The link to {port} is too slow to be trusted, or another program is using it. Try again.",
        Result.Malformed => $"The board on {port} has no such DoF, input or file. See 'emgforce device info'.",
        _ => $"The board on {port} does not understand the request. Use the same release of firmware and emgforce.",
    };
}

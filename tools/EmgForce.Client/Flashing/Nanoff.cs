using System.Text.RegularExpressions;

namespace EmgForce.Client.Flashing;

/// <summary>Runs nanoFramework's flasher, and explains its failures.</summary>
internal sealed partial class Nanoff
{
    internal const string Install = "'dotnet tool install -g nanoff --version 2.5.162'";

    private static readonly (int[] Codes, string Cure)[] Failures =
    [
        ([4000], "The bootloader did not answer, or the transfer broke: try another cable, and hold BOOT while it connects."),
        ([4001], "The module's flash has a size that the runtime does not support; use one with 4 MB or more."),
        ([4002, 4003, 4004], "The flash could not be written or read: try a shorter cable, with the actuators disconnected."),
        ([4005, 6000, 6002], "The port is busy or has gone: close whatever uses it, and check that its name has not changed."),
        ([9005], "That runtime is not on offer, or this computer is offline: "
            + "see 'nanoff --listtargets --platform esp32', and name a 1.17.0 build with --runtime."),
        ([9006, 9007], "The runtime could not be downloaded: check the network, and that the home folder can be written."),
        ([9008], "The image has gone: build it again."),
        ([9011, 9012], "The runtime file has gone: build it again."),
        ([9000], $"This nanoff takes other arguments: replace it with {Install}."),
    ];

    private readonly ExternalProgram _program;

    private Nanoff(ExternalProgram program) => _program = program;

    public static Nanoff Find() => new(ExternalProgram.Find("nanoff")
        ?? throw new InputException($"nanoff, nanoFramework's flasher, is not installed. Install it with {Install}."));

    internal void Run(FlashStep step, CancellationToken cancel)
    {
        // nanoff is built for .NET 8, which a computer with only this project's SDK lacks.
        const string RollForward = "DOTNET_ROLL_FORWARD";
        (int status, string printed) = _program.Run(
            step.Arguments, step.Job, (RollForward, Environment.GetEnvironmentVariable(RollForward) ?? "Major"), cancel);
        if (status != 0)
        {
            throw new InputException(Failure(step, status, printed)) { Details = ExternalProgram.LastLines(printed) };
        }
    }

    internal static string Failure(FlashStep step, int status, string printed)
    {
        // Outside Windows only the low byte of an exit status survives, so the printed code comes first.
        int code = PrintedCode().Match(printed) is { Success: true } match ? int.Parse(match.Groups[1].ValueSpan, provider: null)
            : Failures.SelectMany(failure => failure.Codes).FirstOrDefault(known => (known & 0xFF) == status, status);
        return Failures.FirstOrDefault(failure => failure.Codes.Contains(code)).Cure is { } cure
            ? $"nanoff failed to {step.Job} (E{code}). {cure}"
            : $"nanoff failed to {step.Job} (status {code}). Mend what it reports, and flash again.";
    }

    [GeneratedRegex(@"^(?:Error )?E([0-9]{4})\b", RegexOptions.Multiline)]
    private static partial Regex PrintedCode();
}

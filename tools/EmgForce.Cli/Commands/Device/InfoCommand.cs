using System.CommandLine;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control.Calibration;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Training;

namespace EmgForce.Cli.Commands.Device;

/// <summary><c>emgforce device info</c>: what a board is, and how it is doing.</summary>
internal static class InfoCommand
{
    public static Command Create(Terminal terminal)
    {
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new BoardCommand("info", "Show what a board is, and how it is doing.", terminal) { json };
        command.SetAction(parsed =>
        {
            using BoardClient client = command.Connect(parsed);
            (BoardInfo info, ModelDescription? model) = (client.Info(), client.ReadDescription());
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(Json(info, model));
                return;
            }

            foreach (string line in Rows(info, model).Select(row => $"{row.Name,-11}{row.Value}")
                .Concat(Wording.Troubles(info.Status)))
            {
                terminal.Print(line);
            }
        });
        return command;
    }

    public static string Describe(StoredModelInfo? model) =>
        model is null ? "none" : $"{model.Id:x8} ({model.Channels} channels at {model.RateHz} Hz, {model.Bytes} bytes)";

    public static string Drives(ModelDescription model, int[] limbDofs, LimbInfo limb) => string.Join(", ", model.Targets.Zip(
        limbDofs, (target, dof) => $"{target.Name} drives {limb.DofNames.ElementAtOrDefault(dof) ?? "nothing"}"));

    private static IEnumerable<(string Name, string Value)> Rows(BoardInfo info, ModelDescription? model)
    {
        yield return ("Board", $"{info.Name}, {Words.Of(info.Profile)} profile, up {info.UptimeUs / 1_000_000} s");
        yield return ("State", Wording.State(info.Status));
        yield return ("Amplifier", $"{(info.FrontEnd.Chip == ChipKind.Unknown ? "not found" : Wording.Of(info.FrontEnd.Chip))}, "
            + $"{info.Channels} channels at {info.RateHz} Hz, {info.MainsHz} Hz mains, {Words.Of(info.FrontEnd.State)}");
        yield return ("IMU", info.Imu.Kind == ImuKind.None
            ? "none" : $"{info.Imu.Kind.ToString().ToUpperInvariant()}, {Words.Of(info.Imu.State)}");
        yield return ("Limb", info.Limb.Kind == ActuatorKind.None
            ? "none"
            : $"{Words.Of(info.Limb.Kind)} ({string.Join(", ", info.Limb.DofNames)}), {Wording.Of(info.Limb.Health)}");
        yield return ("Model",
            Describe(info.ActiveModel) + (info.ModelSkipped ? "; a damaged or unfit one was passed over at boot" : ""));
        if (info.TrialModel is not null)
        {
            yield return ("On trial", Describe(info.TrialModel));
        }

        if (model is not null && (info.TrialModel ?? info.ActiveModel) is { } running)
        {
            yield return ("", $"{model.Kind}: {Drives(model, running.LimbDofs, info.Limb)}");
        }

        yield return ("Previous", Describe(info.PreviousModel));
        yield return ("Button", Wording.Of(RecalibrationPhase.Idle, info.Status.Outcome));
        yield return ("Battery", info.Status.BatteryMv == 0 ? "not measured" : Wording.Volts(info.Status.BatteryMv));
        yield return ("Link", $"{info.Baud} baud, {(info.LinkIsolated ? "isolated" : "NOT isolated")}, "
            + $"{info.Counters.DroppedMessages} messages dropped, {info.Counters.DamagedMessages} damaged");
        yield return ("Frames", $"{info.Counters.LostFrames} lost, {info.Counters.MisframedFrames} misframed, "
            + $"{info.Counters.FrontEndRestarts} restarts");
        yield return ("Load", $"{info.Load.Percent} %, worst slice {info.Load.WorstSliceUs / 1000.0:0.00} ms");
    }

    private static object Json(BoardInfo info, ModelDescription? model)
    {
        static object? Stored(StoredModelInfo? stored) =>
            stored is null ? null : new { Id = $"{stored.Id:x8}", stored.Bytes, stored.Channels, stored.RateHz, stored.LimbDofs };

        return new
        {
            Board = info.Name,
            info.Profile,
            info.Status.State,
            info.Status.Stopped,
            StoppedBy = info.Status.StopOwner,
            info.Status.Hold,
            info.Status.Driver,
            Cuff = info.Status.Cuff.Json(),
            Faults = Wording.Faults(info.Status.Faults),
            LatchedFaults = Wording.Faults(info.Status.LatchedFaults),
            info.FrontEnd.Chip,
            info.Channels,
            info.RateHz,
            info.MainsHz,
            Imu = new { Kind = Words.Of(info.Imu.Kind), info.Imu.State, info.Imu.ChipId },
            Limb = new
            {
                Kind = Words.Of(info.Limb.Kind),
                info.Limb.DofNames,
                info.Limb.GripDof,
                info.Limb.Health,
                info.Limb.TroubledJoint,
            },
            Model = Stored(info.ActiveModel),
            Targets = model?.Targets.Select(target => target.Name) ?? [],
            PreviousModel = Stored(info.PreviousModel),
            TrialModel = Stored(info.TrialModel),
            info.ModelSkipped,
            info.Status.Routine,
            info.Status.Outcome,
            info.Status.BatteryMv,
            info.Status.BatteryLow,
            info.Baud,
            info.LinkIsolated,
            info.Counters,
            info.Load,
            UptimeS = info.UptimeUs / 1e6,
        };
    }
}

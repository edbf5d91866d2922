using System.CommandLine;
using EmgForce.Client;
using EmgForce.Client.Monitoring;
using EmgForce.Dsp;

namespace EmgForce.Cli.Commands.Device;

/// <summary><c>emgforce device monitor</c>: what a board is deciding, for a person or a program.</summary>
internal static class MonitorCommand
{
    private const double LineEveryS = 0.25;

    // Levels are drawn from 1 µV to 1 mV.
    private const double Decades = 3;

    public static Command Create(Terminal terminal)
    {
        var json = new Option<bool>("--json") { Description = "Print a line of JSON for every decision." };
        Option<int?> seconds = BoardCommand.Positive("--seconds", "End after this long, rather than at Ctrl-C.");
        var command = new BoardCommand("monitor", "Watch the channels, estimates and commands.", terminal) { json, seconds };
        command.SetAction(parsed =>
        {
            using BoardClient client = command.Connect(parsed);
            using var interruption = new Interruption();
            double endS = parsed.GetValue(seconds) ?? double.PositiveInfinity;

            // On a poor link even the first may come late, and it is still better than nothing.
            IEnumerable<Snapshot> snapshots =
                BoardMonitor.Watch(client, interruption.Token).TakeWhile((now, index) => index == 0 || now.TimeS < endS);
            if (parsed.GetValue(json))
            {
                terminal.Follow(snapshots.Select(now => Terminal.JsonLine(Json(now))));
            }
            else if (terminal.Live() is { } view)
            {
                foreach (Snapshot now in snapshots)
                {
                    view.Show(Screen(now));
                }
            }
            else
            {
                terminal.Follow(Lines(snapshots));
            }
        });
        return command;
    }

    private static IEnumerable<string> Lines(IEnumerable<Snapshot> snapshots)
    {
        (double DueS, string State) shown = (0, "");
        foreach (Snapshot now in snapshots.Where(now => now.TimeS >= shown.DueS || Wording.State(now.Status) != shown.State))
        {
            shown = (now.TimeS + LineEveryS, Wording.State(now.Status));
            yield return Line(now);
        }
    }

    private static object Json(Snapshot now) => new
    {
        now.TimeS,
        now.Status.State,
        now.Status.Stopped,
        StoppedBy = now.Status.StopOwner,
        now.Status.Hold,
        now.Status.Driver,
        now.Status.OnTrial,
        now.Status.Routine,
        now.Status.Outcome,
        Cuff = now.Status.Cuff.Json(),
        now.Faults,
        now.Status.BatteryMv,
        now.Status.BatteryLow,
        Dofs = now.Dofs.Select(dof => new { dof.Name, dof.Unit, Estimate = (float)dof.Estimate, Command = (float)dof.Command }),
        Channels = now.Channels.Select(channel => new { LevelUv = Math.Round(channel.LevelUv, 1), channel.Condition }),
    };

    private static string Line(Snapshot now) => string.Join("  ", (string[])
    [
        $"{now.TimeS,7:0.00} s",
        Wording.State(now.Status),
        .. now.Dofs.Select(dof => $"{dof.Name} {dof.Command:+0.00;-0.00;+0.00}"),
        .. now.Channels.Index().Where(each => each.Item.Condition != ChannelCondition.Good)
            .Select(each => $"EMG {each.Index + 1}: {Wording.Of(each.Item.Condition)}"),
        .. Wording.Troubles(now.Status),
    ]);

    private static IEnumerable<string> Screen(Snapshot now)
    {
        string battery = now.Status.BatteryMv > 0 ? $"   battery {now.Status.BatteryMv / 1000.0:0.0} V" : "";
        yield return $"{now.TimeS:0.0} s   {Wording.State(now.Status)}{battery}   Ctrl-C ends";
        foreach (string trouble in Wording.Troubles(now.Status))
        {
            yield return trouble;
        }

        int width = now.Dofs.Select(dof => dof.Name.Length).Append(6).Max() + 1;
        yield return now.Dofs.Length == 0 ? "" : $"{"".PadRight(width)}{"command",-29}estimate";
        foreach (DofReading dof in now.Dofs)
        {
            yield return $"{dof.Name.PadRight(width)}{Bar.Signed(dof.Command, 10)} {dof.Command,5:0.00;-0.00;0.00}  "
                + $"{Bar.Signed(dof.Effort, 10)} {dof.Estimate,5:0.00;-0.00;0.00} {dof.Unit}";
        }

        foreach ((int index, ChannelReading channel) in now.Channels.Index())
        {
            yield return $"EMG {index + 1}".PadRight(width)
                + $"{Bar.Of(Math.Log10(Math.Max(1, channel.LevelUv)) / Decades, 21)} "
                + $"{channel.LevelUv,5:0} µV  {Wording.Of(channel.Condition)}";
        }
    }
}

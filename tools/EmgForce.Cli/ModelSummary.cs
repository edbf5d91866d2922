using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Cli;

/// <summary>What <c>inspect</c> says of a model.</summary>
internal static class ModelSummary
{
    public static void Print(TrainedModel trained, bool asJson, Terminal terminal)
    {
        (Model model, ModelDescription about) = (trained.Model, trained.Description);
        double hopMs = 1000.0 * model.Signal.HopSamples / model.Signal.RateHz;
        string[] features = [.. model.Inputs.Features.Select(feature => Name(feature, hopMs))];
        if (asJson)
        {
            terminal.PrintJson(new
            {
                about.Kind,
                Bytes = trained.Bytes.Length,
                model.Signal.RateHz,
                hopMs,
                about.MainsHz,
                features,
                model.Inputs.ImuInputs,
                MostChannelsLost = model.Inputs.Losses.MostLost,
                TellsIntent = model.Intent is not null,
                about.Channels,
                about.Targets,
                about.Source,
            });
            return;
        }

        terminal.PrintTable(
            ["Model", $"{about.Kind}, {trained.Bytes.Length} bytes"],
            [
                ["Signal", $"{model.Signal.RateHz} Hz, {about.MainsHz} Hz mains, a decision every {hopMs:0.#} ms"],
                ["Inputs", string.Join(", ", about.Channels.Select((channel, index) => $"{index + 1}: {channel.Label}"))],
                ["Features", string.Join(", ", features) + (model.Inputs.ImuInputs > 0 ? $"; {model.Inputs.ImuInputs} from the IMU" : "")],
                ["Lost channels", model.Inputs.Losses.MostLost > 0 ? $"carries on without {model.Inputs.Losses.MostLost}"
                    : "any loss stops it"],
                ["Disturbances", model.Intent is not null ? "holds the limb on interference, noise, unfamiliar activity and clenches"
                    : "can move the limb; training again would add protection against them"],
                ["Targets", string.Join(
                    ", ", about.Targets.Select(t => $"{t.Name} (full effort {t.FullScale:G3} {t.Unit}".TrimEnd() + ")"))],
                ["Learned from", TrainingAdvice.Targets(about.Source)],
                ["Trained on", $"{string.Join(", ", about.Source.Files)} at {about.Source.RateHz:G6} Hz"
                    + (about.Source.Rescaled ? ", rescaled" : "")],
            ]);
    }

    public static void Print(DesktopModel model, long bytes, bool asJson, Terminal terminal)
    {
        Conditioning about = model.Conditioning;
        if (asJson)
        {
            terminal.PrintJson(new
            {
                model.Kind,
                bytes,
                FitsBoard = false,
                about.RateHz,
                MainsHz = about.NotchesHz[0],
                about.Channels,
                Muscles = about.Muscles.Select(muscle => muscle.Select(channel => about.Channels[channel].Label)),
                about.SingleDifferential,
                about.Targets,
            });
            return;
        }

        terminal.PrintTable(
            ["Model", $"{model.Kind}, {bytes} bytes, for the desktop only"],
            [
                ["Signal", $"{about.RateHz:G6} Hz, {about.NotchesHz[0]} Hz mains"
                    + (about.SingleDifferential ? ", single differential" : "")],
                ["Muscles", string.Join(
                    " / ", about.Muscles.Select(muscle => string.Join(", ", muscle.Select(c => about.Channels[c].Label))))],
                ["Targets", string.Join(", ", about.Targets.Select(target => target.Label))],
            ]);
    }

    private static string Name(Feature feature, double hopMs)
    {
        string sum = feature.Sum switch
        {
            SumKind.Squares => "RMS",
            SumKind.Magnitude => "MAV",
            SumKind.Length => "WL",
            SumKind.Crossings => "ZC",
            _ => "SSC",
        };
        string transform = feature.Transform == Transform.Log ? "log "
            : feature.Transform == Transform.Root && feature.Sum != SumKind.Squares ? "root " : "";
        return transform + feature.Scale switch
        {
            TimeScale.Window => $"{sum} {feature.Hops * hopMs:0} ms",
            TimeScale.Leaky => $"{sum} leaky {feature.Hops * hopMs:0} ms",
            _ => $"{sum} envelope",
        };
    }
}

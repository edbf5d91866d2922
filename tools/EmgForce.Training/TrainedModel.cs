using System.Text.Json;
using EmgForce.Binary;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Training.Methods;
using EmgForce.Training.Signals;

namespace EmgForce.Training;

/// <summary>A model file, checked by the board's own reader, with its description decoded.</summary>
internal sealed class TrainedModel
{
    private const string Unfitting = "its description does not fit its contents";

    /// <exception cref="BadDataException">The bytes are no model that this release can run.</exception>
    public TrainedModel(byte[] bytes)
    {
        Bytes = bytes;
        Model = ModelFile.Read(bytes);
        Description = Describe(Model);
    }

    public byte[] Bytes { get; }

    public Model Model { get; }

    public ModelDescription Description { get; }

    public string[] EmgLabels => [.. Description.Channels.Select(channel => channel.Label)];

    public static bool IsModelFile(string path)
    {
        using FileStream stream = InputFile.Open(path);
        byte[] start = new byte[Math.Min(stream.Length, 16)];
        stream.ReadExactly(start);
        return ModelFile.Recognises(start);
    }

    public static TrainedModel Load(string path)
    {
        using FileStream stream = InputFile.Open(path);
        byte[] bytes = new byte[Math.Min(stream.Length, ModelFile.MaxBytes + 1)];
        stream.ReadExactly(bytes);
        if (DesktopModelFile.Recognises(bytes))
        {
            throw new InputException(
                $"{path} is a desktop-only model ({DesktopModelFile.Load(path).Kind}): it computes in floating point, and the controller "
                + "runs only fixed-point kinds. "
                + $"Score it with 'emgforce evaluate', or train one of {string.Join(", ", Trainer.Kinds)}.");
        }

        try
        {
            return new TrainedModel(bytes);
        }
        catch (BadDataException problem)
        {
            string cure = !ModelFile.Recognises(bytes) ? "Name a file that 'emgforce train' wrote."
                : problem.Message.Contains("newer", StringComparison.Ordinal) ? "Update emgforce."
                : "Copy it again, or train again.";
            throw new InputException($"{path} cannot be used: {problem.Message}. {cure}", problem);
        }
    }

    /// <exception cref="BadDataException">The bytes are not a model's description.</exception>
    public static ModelDescription Decode(byte[] json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, DescriptionJson.Default.ModelDescription)
                ?? throw new BadDataException(Unfitting);
        }
        catch (JsonException)
        {
            throw new BadDataException(Unfitting);
        }
    }

    public void Save(string path) => AtomicFile.Write(path, stream => stream.Write(Bytes));

    internal static byte[] Encode(ModelDescription description) =>
        JsonSerializer.SerializeToUtf8Bytes(description, DescriptionJson.Default.ModelDescription);

    /// <summary>Converts a recording just as the training files were, with the scale that was fixed then.</summary>
    internal BoardSignal Convert(Recording recording, Action<string> note)
    {
        ChannelDescription[] channels = Description.Channels;
        IReadOnlyList<Signal> emg = Matching.Emg(recording, EmgLabels, "the model", note);
        if (Math.Abs((emg[0].RateHz / Description.Source.RateHz) - 1) > 0.1)
        {
            note($"{recording.Name}: its EMG is at {emg[0].RateHz:G6} Hz and the model was trained at "
                + $"{Description.Source.RateHz:G6} Hz, so the estimates may be poor.");
        }

        if (Units.VoltsPer(emg[0].Unit) is null != Units.VoltsPer(channels[0].Unit) is null)
        {
            note($"{recording.Name}: its EMG unit '{emg[0].Unit}' is taken to mean the model's '{channels[0].Unit}'.");
        }

        return new BoardSignal(emg, channels, Model.Signal.RateHz);
    }

    private static ModelDescription Describe(Model model)
    {
        ModelDescription found = Decode(model.Description);
        bool fits = found.Channels.Length == model.Signal.Channels && found.Targets.Length == model.Shaping.Length
            && found.Channels.All(channel => channel is { CountsPerUnit: > 0 and < double.MaxValue })
            && found.Targets.All(target => target is { FullScale: > 0 and < double.MaxValue });
        return fits ? found : throw new BadDataException(Unfitting);
    }
}

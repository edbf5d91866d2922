using System.Text.Json;
using EmgForce.Binary;
using EmgForce.Models;

namespace EmgForce.Boards.ModelFiles;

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

    public static bool IsModelFile(string path) => ModelFile.Recognises(InputFile.ReadStart(path, 16));

    public static TrainedModel Load(string path)
    {
        byte[] bytes = InputFile.ReadStart(path, ModelFile.MaxBytes + 1);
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

    private static ModelDescription Describe(Model model)
    {
        ModelDescription found = Decode(model.Description);
        bool fits = found.Channels.Length == model.Signal.Channels && found.Targets.Length == model.Shaping.Length
            && found.Channels.All(channel => channel is { CountsPerUnit: > 0 and < double.MaxValue })
            && found.Targets.All(target => target is { FullScale: > 0 and < double.MaxValue });
        return fits ? found : throw new BadDataException(Unfitting);
    }
}

using System.Text.Json;

namespace EmgForce.Research.Selection;

/// <summary>What <c>select</c> chose: the labels of EMG channels, or the names of features. Null leaves that choice open.</summary>
internal sealed record SelectionFile(int Version, string? Method, string[]? Channels, string[]? Features)
{
    public const int CurrentVersion = 1;

    private const int MostBytes = 1 << 20;

    private static readonly JsonSerializerOptions Style =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true };

    /// <summary>Null keeps them all.</summary>
    public static SelectionFile OfChannels(string[]? labels) => new(CurrentVersion, null, labels, null);

    public static SelectionFile Load(string path)
    {
        using FileStream stream = InputFile.Open(path);
        SelectionFile? file = stream.Length <= MostBytes ? Parse(stream) : null;
        if (file?.Version > CurrentVersion)
        {
            throw new InputException($"{path} is a selection of version {file.Version}, which is newer than this tool. Update emgforce.");
        }

        static bool IsSound(string[]? names) =>
            names is null || (names.Length > 0 && !names.Any(string.IsNullOrEmpty) && names.Distinct().Count() == names.Length);
        if (file is not { Version: CurrentVersion } || (file.Channels ?? file.Features) is null || !IsSound(file.Channels)
            || !IsSound(file.Features))
        {
            throw new InputException($"{path} is not a selection of distinct channels or features. Make one with 'emgforce select -o'.");
        }

        return file.Features?.Except(WindowFeature.All.Select(feature => feature.Name)).FirstOrDefault() is { } unknown
            ? throw new InputException($"{path} names the feature '{unknown}', which does not exist. Correct it, or select again.")
            : file;
    }

    public void Save(string path) => AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, this, Style));

    /// <summary>The recording without the EMG channels that were not chosen. The rest keep their order.</summary>
    public Recording Apply(Recording recording)
    {
        if (Channels?.Except(recording.WithRole(SignalRole.Emg).Select(signal => signal.Label)).FirstOrDefault() is { } missing)
        {
            throw new InputException(
                $"{recording.Name} has no EMG channel '{missing}', which the selection names. Use a recording of the same electrodes.");
        }

        return recording with
        {
            Signals = [.. recording.Signals.Where(signal => signal.Role != SignalRole.Emg || Channels?.Contains(signal.Label) != false)],
        };
    }

    private static SelectionFile? Parse(Stream stream)
    {
        try
        {
            return JsonSerializer.Deserialize<SelectionFile>(stream, Style);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

using System.Text.Json.Serialization;
using EmgForce.Models;

namespace EmgForce.Boards.ModelFiles;

/// <summary>What the desktop needs to know about a model beyond its integers.</summary>
/// <param name="Kind">The method's name, as <c>--model</c> takes it.</param>
/// <param name="MainsHz">Where the first notch is.</param>
/// <param name="Source">Where the training data came from.</param>
/// <param name="Channels">In the order of the board's inputs.</param>
/// <param name="Targets">In the order of the outputs.</param>
internal sealed record ModelDescription(
    string Kind, int MainsHz, SourceDescription Source, ChannelDescription[] Channels, TargetDescription[] Targets);

/// <param name="Files">Their names, without folders.</param>
/// <param name="RateHz">As recorded.</param>
/// <param name="Rescaled">Whether the numbers were something other than volts at the electrodes.</param>
/// <param name="Targets">Cues or measured force; null in a model that does not say.</param>
/// <param name="LagMs">How long after the cues the muscles followed, if that was clear.</param>
/// <param name="LagRemoved">Whether the model learned cues that were delayed by that much.</param>
internal sealed record SourceDescription(
    string[] Files, double RateHz, bool Rescaled, TargetKind? Targets = null, int? LagMs = null, bool LagRemoved = false);

[JsonConverter(typeof(JsonStringEnumConverter<TargetKind>))]
internal enum TargetKind
{
    /// <summary>What the wearer was asked to do.</summary>
    [JsonStringEnumMemberName("cue")]
    Cue,

    /// <summary>What a sensor measured.</summary>
    [JsonStringEnumMemberName("force")]
    Force,
}

internal sealed record ChannelDescription(string Label, string Unit, double CountsPerUnit);

/// <param name="Name">Its label in the recording.</param>
/// <param name="Unit">As recorded.</param>
/// <param name="Rest">The value that stands for no effort.</param>
/// <param name="FullScale">How far from rest a full effort is.</param>
internal sealed record TargetDescription(string Name, string Unit, double Rest, double FullScale)
{
    public double ValueOf(int estimate) => Rest + (estimate * FullScale / Effort.Full);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ModelDescription))]
internal sealed partial class DescriptionJson : JsonSerializerContext;

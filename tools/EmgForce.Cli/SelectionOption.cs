using EmgForce.Research.Selection;

namespace EmgForce.Cli;

/// <summary>The <c>--selection</c> of a command that trains.</summary>
internal sealed class SelectionOption : Option<string>
{
    public SelectionOption()
        : base("--selection")
    {
        HelpName = "FILE";
        Description = "Use only the channels or features that 'emgforce select' chose.";
    }

    /// <summary>Says which of the models cannot follow it. Without the option, the selection keeps everything.</summary>
    public (SelectionFile Selection, MethodOptions Options) Read(
        ParseResult parsed, MethodOptions options, IEnumerable<string> models, Terminal terminal)
    {
        if (parsed.GetValue(this) is not { } path)
        {
            return (SelectionFile.OfChannels(null), options);
        }

        var selection = SelectionFile.Load(path);
        if (selection.Channels is not null && options.SingleDifferential)
        {
            throw new InputException(
                $"{path} chooses single electrodes, which need not be neighbours. Leave out --montage or --selection.");
        }

        if (selection.Channels is not null && options.Muscles.Count > 0)
        {
            terminal.Note("Numbers in --muscles count only the selected channels; labels are safer.");
        }

        if (selection.Features is not null && models.Except(Selector.FeatureModels).ToArray() is [_, ..] others)
        {
            terminal.Note($"The features in {path} do not apply to {string.Join(", ", others)}. A board model keeps the board's own; "
                + $"they apply to the desktop models {string.Join(", ", Selector.FeatureModels)}.");
        }

        return (selection, options with { Features = selection.Features });
    }
}

namespace EmgForce.Cli;

/// <summary>The options that say how desktop-only methods see a recording.</summary>
internal sealed class DesktopOptions
{
    private const int ShortestWindowMs = 20;
    private const int LongestWindowMs = Research.Methods.Features.FeatureExtractor.LongestWindowMs;

    private readonly Option<string[]> _muscles = new("--muscles")
    {
        Description = "Desktop methods: the EMG channels of each muscle, with / between muscles, such as 1-4/5-8.",
        HelpName = "LIST/LIST",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _montage = new("--montage")
    {
        Description = "Desktop methods: single-differential subtracts neighbouring electrodes of each muscle.",
    };

    private readonly Option<int?> _window =
        new("--window") { Description = "Desktop methods: the window length.", HelpName = "MS" };

    public Option[] All => [_muscles, _montage, _window];

    public void AddTo(Command command)
    {
        _montage.AcceptOnlyFromAmong("recorded", "single-differential");
        _window.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, CultureInfo.InvariantCulture, out int ms)
                && ms is < ShortestWindowMs or > LongestWindowMs)
            {
                result.AddError($"--window must be from {ShortestWindowMs} to {LongestWindowMs} ms.");
            }
        });
        Array.ForEach(All, command.Options.Add);
    }

    public MethodOptions Read(ParseResult parsed, TrainingOptions training) => new()
    {
        Training = training,
        Muscles = [.. (parsed.GetValue(_muscles) ?? []).SelectMany(list => list.Split('/'))],
        SingleDifferential = parsed.GetValue(_montage) == "single-differential",
        WindowS = parsed.GetValue(_window) / 1000.0,
    };
}

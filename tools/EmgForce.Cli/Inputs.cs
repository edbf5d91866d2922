namespace EmgForce.Cli;

/// <summary>The arguments and options that the commands on recordings share.</summary>
internal static class Inputs
{
    public static Argument<string> Model() => new("MODEL") { Description = "A file from 'emgforce train'." };

    public static Argument<string[]> Files(string description) =>
        new("FILE") { Description = $"{description} Join EMG and force as emg.csv+force.csv.", Arity = ArgumentArity.OneOrMore };

    public static Option<bool> Json() => new("--json") { Description = "Print JSON in place of tables." };

    public static Option<int?> Count(string name, string description)
    {
        var option = new Option<int?>(name) { Description = description, HelpName = "N" };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int count) && count < 1)
            {
                result.AddError($"{name} must be at least 1.");
            }
        });
        return option;
    }

    /// <summary>Loads a model that a board can run, and explains a desktop-only one.</summary>
    public static TrainedModel BoardModel(string path) => DesktopModelFile.IsAt(path)
        ? throw new InputException(
            $"{path} is a desktop-only model ({DesktopModelFile.Load(path).Kind}): it computes in floating point, and the controller "
            + "runs only fixed-point kinds. "
            + $"Score it with 'emgforce evaluate', or train one of {string.Join(", ", Trainer.Kinds)}.")
        : TrainedModel.Load(path);
}

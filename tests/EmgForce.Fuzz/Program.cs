using EmgForce.Fuzz.Engine;
using EmgForce.Fuzz.Targets;

switch (args)
{
    case [Campaign.WorkerFlag, string name, string seconds]:
        return new Worker(Target.Named(name)).Run(TimeSpan.FromSeconds(int.Parse(seconds, provider: null)));
    case [string name, string file] when Target.Named(name) is { } target && File.Exists(file):
        Console.WriteLine(target.Accepts(File.ReadAllBytes(file), new Corpus(target).Current) ? "Accepted." : "Refused.");
        return 0;
    case [string text, .. string[] names] when int.TryParse(text, out int seconds) && names.All(name => Target.Named(name) is not null):
        return Campaign.Run(names.Length == 0 ? Target.All : [.. names.Select(Target.Named)], seconds) ? 0 : 1;
    default:
        Console.Error.WriteLine("Give the seconds of CPU for each target, and any targets; or a target and a file to replay.");
        Console.Error.WriteLine($"The targets are {string.Join(", ", Target.All.Select(target => target.Name))}.");
        return 2;
}

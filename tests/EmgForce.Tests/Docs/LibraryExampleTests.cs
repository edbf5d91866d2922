using System.Runtime.InteropServices;
using EmgForce.Simulation;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Docs;

[TestClass]
public class LibraryExampleTests
{
    [TestMethod]
    public void TheExampleCompilesAgainstThePublicTypesAndPrintsTheControllersCommands()
    {
        using var scratch = new Scratch();
        string program = Compile(File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "docs/guides/library.md")), scratch);
        TrainedModel model = Samples.Trained("ridge").Model;
        model.Save(scratch["arm.emgm"]);
        int[][] counts = model.Convert(Samples.Test.First(20), Samples.Ignore).Counts;
        string input = string.Concat(counts[0].Select((_, n) => string.Join(',', counts.Select(channel => channel[n])) + "\n"));

        string printed = Child.Run("dotnet", [program, scratch["arm.emgm"]], input).Succeeded().Output;

        IReadOnlyList<Decision> decisions = Replay.Run(model.Model, counts);
        Assert.Contains(decision => decision.Commands.Any(command => command != 0), decisions);
        Assert.AreEqual(string.Concat(decisions.Select(d => string.Join(',', d.Commands) + Environment.NewLine)), printed);
    }

    // The libraries do not share their internals with an assembly of this name.
    private static string Compile(string page, Scratch scratch)
    {
        File.WriteAllText(scratch["Program.cs"], page.Split("```csharp")[1].Split("```")[0]);
        File.WriteAllText(scratch["Usings.cs"], "global using System; global using System.IO; global using System.Linq;");
        File.Copy(Path.Combine(AppContext.BaseDirectory, "EmgForce.Tests.runtimeconfig.json"), scratch["Example.runtimeconfig.json"]);
        foreach (string project in Directory.GetDirectories(Path.Combine(Needs.RepositoryRoot, "lib"), "EmgForce.*"))
        {
            string name = Path.GetFileName(project) + ".dll";
            File.Copy(Path.Combine(AppContext.BaseDirectory, name), scratch[name]);
        }

        string[] framework = ["System.Private.CoreLib", "System.Runtime", "System.Collections", "System.Console", "System.Linq"];
        IEnumerable<string> references = framework.Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name + ".dll"))
            .Concat(Directory.GetFiles(scratch.Folder, "*.dll"));
        Outcome compiled = Child.Run("dotnet", [
            Child.Compiler, "-nologo", "-noconfig", "-nullable", "-warnaserror", "-out:" + scratch["Example.dll"],
            .. references.Select(path => "-reference:" + path), scratch["Program.cs"], scratch["Usings.cs"]]);
        Assert.AreEqual(0, compiled.Status, compiled.Output);
        return scratch["Example.dll"];
    }
}

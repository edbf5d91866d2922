using System.Xml.Linq;
using ArchUnitNET.Fluent.Syntax.Elements.Types;
using ArchUnitNET.Loader;
using EmgForce.Tests.Support;
using static ArchUnitNET.Fluent.ArchRuleDefinition;
using Assembly = System.Reflection.Assembly;

namespace EmgForce.Tests.Architecture;

/// <summary>Which project may use which, both in compiled code and in project files.</summary>
[TestClass]
public sealed class LayeringTests
{
    /// <summary>A project may use these, and whatever they may use.</summary>
    private static readonly Dictionary<string, string[]> Graph = new()
    {
        ["Binary"] = [],
        ["Dsp"] = ["Binary"],
        ["Models"] = ["Dsp"],
        ["Devices"] = ["Binary"],
        ["Link"] = ["Binary"],
        ["Control"] = ["Models", "Devices", "Link"],
        ["Common"] = [],
        ["Recordings"] = ["Common"],
        ["Boards"] = ["Common", "Control"],
        ["Client"] = ["Boards", "Recordings"],
        ["Linux"] = ["Boards"],
        ["Simulation"] = ["Boards", "Recordings"],
        ["Training"] = ["Simulation"],
        ["Research"] = ["Training"],
        ["Bench"] = ["Client", "Training"],
        ["Cli"] = ["Bench", "Linux", "Research"],
    };

    private static readonly Lazy<ArchUnitNET.Domain.Architecture> Product =
        new(() => new ArchLoader().LoadAssemblies([.. Graph.Keys.Select(AssemblyOf)]).Build());

    private static readonly Dictionary<string, XDocument> ProjectFiles = new[] { "lib", "tools" }
        .SelectMany(folder => Directory.GetDirectories(Path.Combine(Needs.RepositoryRoot, folder)))
        .SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).ToDictionary(NameOf, XDocument.Load);

    public static IEnumerable<string> Projects => Graph.Keys;

    [TestMethod]
    public void EveryProjectHasItsPlace() => CollectionAssert.AreEquivalent(Graph.Keys, ProjectFiles.Keys);

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void AProjectUsesOnlyWhatLiesBelowIt(string project) => AssertDoesWithout(project, [.. Graph.Keys.Except(Allowed(project))]);

    [TestMethod]
    public void TheClientNeedsNeitherTheTrainerNorAspNet()
    {
        AssertDoesWithout("Client", "Training", "Simulation");
        foreach (string project in Referenced("Client"))
        {
            Assert.IsEmpty(ProjectFiles[project].Descendants("FrameworkReference"), project);
            AssertHolds(Types().That().ResideInAssembly(AssemblyOf(project)).Should()
                .NotDependOnAny(Types(includeReferenced: true).That().ResideInNamespaceMatching(@"^Microsoft\.AspNetCore")));
        }
    }

    [TestMethod]
    public void OnlyTheCommandLineUsesResearch()
    {
        foreach (string project in Graph.Keys.Except(["Cli", "Research"]))
        {
            AssertDoesWithout(project, "Research");
        }
    }

    private static void AssertDoesWithout(string project, params string[] others)
    {
        foreach (string other in others)
        {
            AssertHolds(Types().That().ResideInAssembly(AssemblyOf(project)).Should()
                .NotDependOnAny(Types().That().ResideInAssembly(AssemblyOf(other))));

            // A reference that no type uses is still shipped with the project.
            Assert.DoesNotContain(other, Referenced(project), $"{project}'s project file leads to {other}.");
        }
    }

    private static void AssertHolds(TypesShouldConjunction rule)
    {
        string[] breaches = [.. rule.Evaluate(Product.Value).Where(result => !result.Passed).Select(result => result.Description)];
        Assert.IsEmpty(breaches, string.Join('\n', breaches));
    }

    private static IEnumerable<string> Allowed(string project) => Graph[project].SelectMany(Allowed).Append(project);

    private static IEnumerable<string> Referenced(string project) => ProjectFiles[project].Descendants("ProjectReference")
        .SelectMany(reference => Referenced(NameOf(reference.Attribute("Include").Value))).Append(project).Distinct();

    private static string NameOf(string projectFile) => Path.GetFileNameWithoutExtension(projectFile)["EmgForce.".Length..];

    private static Assembly AssemblyOf(string project) => Assembly.Load(project == "Cli" ? "emgforce" : "EmgForce." + project);
}

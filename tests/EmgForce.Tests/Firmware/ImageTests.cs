using System.Xml.Linq;
using EmgForce.Client.Flashing;
using EmgForce.Control;
using EmgForce.Doubles;
using EmgForce.Tests.Nano;
using EmgForce.Tests.Nano.Rules;
using EmgForce.Tests.Support;
using Mono.Cecil;

namespace EmgForce.Tests.Esp32;

[TestClass]
public sealed class ImageTests
{
    /// <summary>Where an assembly's header lists the starts of its tables, the last of which marks its end.</summary>
    private const int TablesAt = 40, Tables = 16;

    private const string ImageProject = "../EmgForce.Firmware.Image/EmgForce.Firmware.Image.csproj";

    private static readonly string Project = Path.Combine(Needs.RepositoryRoot, "firmware", "EmgForce.Firmware");

    [TestMethod]
    public void BothProjectsUseThePinnedPackages()
    {
        string[][] hints = [.. Elements("EmgForce.Firmware.nfproj", "HintPath").Select(hint => hint.Value.Split('\\'))];
        CollectionAssert.AreEqual(
            Elements("packages.config", "package")
                .Select(package => $"{package.Attribute("id").Value}.{package.Attribute("version").Value}")
                .ToList(),
            hints.Select(hint => hint[^3]).ToList());
        CollectionAssert.AreEqual(ClassLibraries(), hints.Select(hint => Path.GetFileNameWithoutExtension(hint[^1])).ToList());
        CollectionAssert.AreEqual(
            hints.Select(hint => hint[^3]).ToList(),
            Elements(ImageProject, "ClassLibrary")
                .Select(library => $"{library.Attribute("Package").Value}.{library.Attribute("Version").Value}")
                .ToList());
    }

    [TestMethod]
    public void TheNanoFrameworkAssembliesHaveTheDesktopsVersion()
    {
        Version version = typeof(Device).Assembly.GetName().Version;
        foreach (string path in NanoBuild.Libraries)
        {
            using var assembly = AssemblyDefinition.ReadAssembly(path);
            Assert.AreEqual(version, assembly.Name.Version, path);
        }

        Assert.Contains($"(\"{version.ToString(3)}\")", File.ReadAllText(Path.Combine(Project, "Properties/AssemblyInfo.cs")));
    }

    [TestMethod]
    public void TheAdaptersKeepTheRulesBarUnsignedResultsThatTheyStoreOrDrop()
    {
        string path = typeof(Esp32Double).Assembly.Location;
        using DefaultAssemblyResolver resolver = NanoBuild.Resolver([path, typeof(object).Assembly.Location]);
        using var module = ModuleDefinition.ReadModule(path, new() { AssemblyResolver = resolver });
        List<Breach> breaches = [.. module.Types.Where(type => type.Namespace == "EmgForce.Esp32").SelectMany(NanoRules.Check)];
        CollectionAssert.AreEquivalent(
            new[] { "System.UInt32", "System.UInt32", "System.UInt32", "System.UInt64" }, breaches.Select(breach => breach.What)
                .ToList(), string.Join('\n', breaches));
    }

    [TestMethod]
    [DataRow("accelerated")]
    [DataRow("stock")]
    public void TheImageHoldsEachAssemblyAfterItsReferencesAndIsShorterThanItsPadding(string profile)
    {
        string libraries = Needs.PathFrom("NANO_LIBS", "the folder of nanoFramework's class libraries");
        string processor = Needs.PathFrom("NANO_MDP", "the .dll of nanoFramework's metadata processor");
        using Lock.Scope turn = FirmwareBuild.Turn.EnterScope();
        string built = FirmwareBuild.Run(
            "EmgForce.Firmware.Image", "Profile=" + profile, "NANO_LIBS=" + libraries, "NANO_MDP=" + processor);
        byte[] image = FirmwareImage.Check(
            $"{Project}.Image/bin/emgforce-{profile}.bin", Enum.Parse<RuntimeProfile>(profile, true));
        bool stock = profile == "stock";
        Assert.AreEqual(stock, image.AsSpan().IndexOf("EmgForce.Accelerator"u8) < 0, "Only one image may name it.");
        Assert.AreNotEqual(0u, PeAssembly.ReadAll(image).Find(each => each.Name == FirmwareImage.Accelerator)?.NativeChecksum);
        Assert.IsTrue(BoardImage.HasSlot(image));
        string[] assemblies =
        [
            .. ClassLibraries().Select(name => Path.Combine(libraries, name + ".dll")),
            .. stock ? [] : new[] { Path.Combine(built, "EmgForce.Accelerator.dll") },
            .. Elements(ImageProject, "OwnLibrary").Last().Attribute("Include").Value.Split(';')
                .Select(name => Path.Combine(built, name + ".dll")),
            Path.Combine(built, "EmgForce.Firmware.exe"),
        ];

        int at = 0;
        List<string> loaded = [];
        foreach (string path in assemblies)
        {
            byte[] pe = File.ReadAllBytes(Path.ChangeExtension(path, ".pe"));
            Assert.IsTrue(image.AsSpan(at).StartsWith(pe), $"{path} is not at {at}.");
            int[] starts = [.. Enumerable.Range(0, Tables).Select(table => BitConverter.ToInt32(pe, TablesAt + (4 * table)))];
            Assert.AreEqual(pe.Length, starts[^1], path);
            Assert.IsLessThan(ushort.MaxValue, starts.Zip(starts[1..], (from, to) => to - from).Max(), $"{path} outgrew 16-bit offsets.");
            for (at += pe.Length; at % 4 != 0; at++)
            {
                Assert.AreEqual(0, image[at]);
            }

            using var module = ModuleDefinition.ReadModule(path);
            Assert.IsEmpty(module.AssemblyReferences.Select(reference => reference.Name).Except(loaded), path);
            loaded.Add(module.Assembly.Name.Name);
        }

        Assert.AreEqual(image.Length, at);
        Assert.IsLessThan(BoardImage.PaddedBytes, image.Length);
    }

    private static List<string> ClassLibraries() =>
    [
        .. Elements(ImageProject, "ClassLibrary")
            .Select(library => library.Attribute("Include").Value),
    ];

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Path.Combine(Project, file)).Descendants().Where(element => element.Name.LocalName == name);
}

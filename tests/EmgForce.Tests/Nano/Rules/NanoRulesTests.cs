using Mono.Cecil;
using Mono.Cecil.Cil;
using static EmgForce.Tests.Nano.Rules.Fixtures;

namespace EmgForce.Tests.Nano.Rules;

[TestClass]
public sealed class NanoRulesTests
{
    private static readonly string ThisAssembly = typeof(Fixtures).Assembly.Location;

    [TestMethod]
    public void EveryLibraryKeepsTheRules()
    {
        List<Breach> breaches = NanoRules.Check(NanoBuild.Libraries);
        Assert.IsEmpty(breaches, "See docs/developing/testing.md.\n" + string.Join('\n', breaches));
    }

    [TestMethod]
    public void EveryProjectInLibIsChecked() => CollectionAssert.AreEquivalent(
        Directory.GetFiles(Path.Combine(Support.Needs.RepositoryRoot, "lib"), "*.csproj", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension).ToList(),
        NanoBuild.Libraries.Select(Path.GetFileNameWithoutExtension).ToList());

    [TestMethod]
    [DataRow(typeof(GenericType<>), nameof(Rule.Generics))]
    [DataRow(typeof(GenericMethod), nameof(Rule.Generics))]
    [DataRow(typeof(GenericDelegate), nameof(Rule.Generics))]
    [DataRow(typeof(Grid), nameof(Rule.MultiDimensionalArray))]
    [DataRow(typeof(OnStack), nameof(Rule.StackAlloc))]
    [DataRow(typeof(IWithBody), nameof(Rule.DefaultInterfaceMethod))]
    [DataRow(typeof(Widening), nameof(Rule.MixedArrayCopy))]
    [DataRow(typeof(WideningCopyTo), nameof(Rule.MixedArrayCopy))]
    [DataRow(typeof(Untyped), nameof(Rule.MixedArrayCopy))]
    [DataRow(typeof(Checked), nameof(Rule.CheckedArithmetic))]
    [DataRow(typeof(EnumName), nameof(Rule.EnumAsText))]
    [DataRow(typeof(EnumBoxed), nameof(Rule.EnumAsText))]
    [DataRow(typeof(ReadsStatic), nameof(Rule.ForeignStatic))]
    [DataRow(typeof(CallsForStatic), nameof(Rule.ForeignStatic))]
    [DataRow(typeof(DispatchesForStatic), nameof(Rule.ForeignStatic))]
    [DataRow(typeof(UnsignedField), nameof(Rule.UnsignedTag))]
    [DataRow(typeof(UnsignedResult), nameof(Rule.UnsignedTag))]
    [DataRow(typeof(ByteToLong), nameof(Rule.UnsignedTag))]
    [DataRow(typeof(LongLiteral), nameof(Rule.UnsignedTag))]
    public void ARuleFiresOnItsFixture(Type fixture, string rule) =>
        Assert.Contains(Enum.Parse<Rule>(rule), BrokenBy(fixture));

    [TestMethod]
    public void HarmlessCodePasses() => Assert.IsEmpty(BrokenBy(typeof(Harmless)));

    [TestMethod]
    public void APointerLocalIsRefused() => Assert.Contains(Rule.Pointer, BrokenBy(typeof(Harmless), type =>
        type.Methods[0].Body.Variables.Add(new VariableDefinition(new PointerType(type.Module.TypeSystem.Byte)))));

    [TestMethod]
    [DataRow(NanoRules.MaxStatics, false)]
    [DataRow(NanoRules.MaxStatics + 1, true)]
    public void StaticMethodsAreLimited(int count, bool refused) =>
        Assert.AreEqual(refused, BrokenBy(typeof(Harmless), type =>
        {
            while (type.Methods.Count(method => method.IsStatic) < count)
            {
                type.Methods.Add(new($"M{type.Methods.Count}", MethodAttributes.Static, type.Module.TypeSystem.Void));
            }
        }).Contains(Rule.TooManyStatics));

    [TestMethod]
    public void AReferenceOutsideTheSetIsRefusedUnlessAllowed()
    {
        string[] models = [NanoBuild.Libraries.Single(path => Path.GetFileName(path) == "EmgForce.Models.dll")];
        var expected = new Breach(Rule.ForeignReference, "EmgForce.Models.dll", "EmgForce.Dsp");
        Assert.Contains(expected, NanoRules.Check(models));
        Assert.DoesNotContain("EmgForce.Dsp", NanoRules.Check(models, "EmgForce.Dsp").Select(breach => breach.What));
    }

    private static List<Rule> BrokenBy(Type fixture, Action<TypeDefinition> spoil = null)
    {
        using DefaultAssemblyResolver resolver = NanoBuild.Resolver([ThisAssembly]);
        using var module = ModuleDefinition.ReadModule(ThisAssembly, new() { AssemblyResolver = resolver });
        var type = (TypeDefinition)module.LookupToken(fixture.MetadataToken);
        spoil?.Invoke(type);
        return [.. NanoRules.Check(type).Select(breach => breach.Rule)];
    }
}

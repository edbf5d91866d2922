using EmgForce.NanoProbe;
using EmgForce.Tests.Support;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EmgForce.Tests.Nano;

/// <summary>Packs bytes into the assemblies in which <see cref="Host"/> looks for its input.</summary>
internal static class ProbeInput
{
    /// <summary>Its Base64 must fit the string table of a .pe file, which has 16-bit offsets.</summary>
    private const int PartBytes = 45_000;

    /// <summary>The interpreter loads 64 assemblies, and the code under test takes some.</summary>
    private const int MostParts = 52;

    public static byte[][] Split(byte[] input) => [.. input.Chunk(PartBytes)];

    public static string[] Write(byte[] input, NanoClr clr, Scratch scratch)
    {
        Console.WriteLine($"Packed transcript: {input.Length} bytes.");
        Assert.IsLessThanOrEqualTo(MostParts * PartBytes, input.Length, "The transcript is too long. Split the scenario.");
        return [.. Split(input).Select((part, n) => WritePart(part, Host.InputClass + n, clr.ClassLibrary("mscorlib"), scratch))];
    }

    private static string WritePart(byte[] part, string name, string coreLibrary, Scratch scratch)
    {
        using var assembly = AssemblyDefinition.CreateAssembly(new(name, new(1, 0, 0, 0)), name, ModuleKind.Dll);
        using var core = AssemblyDefinition.ReadAssembly(coreLibrary);
        ModuleDefinition module = assembly.MainModule;
        module.AssemblyReferences.Add(AssemblyNameReference.Parse(core.FullName));
        int dot = name.LastIndexOf('.');
        var type = new TypeDefinition(name[..dot], name[(dot + 1)..], TypeAttributes.Public, module.TypeSystem.Object);
        var method = new MethodDefinition(
            Host.InputMethod, MethodAttributes.Public | MethodAttributes.Static, module.TypeSystem.String);
        module.Types.Add(type);
        type.Methods.Add(method);
        ILProcessor il = method.Body.GetILProcessor();
        il.Emit(OpCodes.Ldstr, Convert.ToBase64String(part));
        il.Emit(OpCodes.Ret);
        assembly.Write(scratch[name + ".dll"]);
        return scratch[name + ".dll"];
    }
}

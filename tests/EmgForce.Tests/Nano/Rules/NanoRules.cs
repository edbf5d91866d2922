using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EmgForce.Tests.Nano.Rules;

internal enum Rule
{
    Generics,
    MultiDimensionalArray,
    StackAlloc,
    DefaultInterfaceMethod,
    MixedArrayCopy,
    Pointer,
    TooManyStatics,
    CheckedArithmetic,
    EnumAsText,
    ForeignStatic,
    UnsignedTag,
    ForeignReference,
}

internal sealed record Breach(Rule Rule, string Where, string What)
{
    public override string ToString() => $"{Rule} in {Where}: {What}";
}

/// <summary>Finds what compiles for nanoFramework but breaks on nanoCLR. docs/developing/testing.md explains each rule.</summary>
internal static class NanoRules
{
    public const int MaxStatics = 255;

    /// <summary>Checks assemblies that may refer only to each other, to mscorlib and to the named ones.</summary>
    public static List<Breach> Check(IReadOnlyList<string> paths, params string[] allowedReferences)
    {
        string[] allowed = ["mscorlib", .. allowedReferences, .. paths.Select(Path.GetFileNameWithoutExtension)];
        using DefaultAssemblyResolver resolver = NanoBuild.Resolver(paths);
        List<Breach> breaches = [];
        foreach (string path in paths)
        {
            using var module = ModuleDefinition.ReadModule(path, new() { AssemblyResolver = resolver });
            breaches.AddRange(module.AssemblyReferences.Where(reference => !allowed.Contains(reference.Name))
                .Select(reference => new Breach(Rule.ForeignReference, module.Name, reference.Name)));
            breaches.AddRange(module.GetTypes().SelectMany(Check));
        }

        return breaches;
    }

    public static IEnumerable<Breach> Check(TypeDefinition type) =>
        InDeclaration(type).Select(found => new Breach(found.Rule, type.FullName, found.What))
            .Concat(type.Methods.SelectMany(method =>
                InMethod(method).Select(found => new Breach(found.Rule, method.FullName, found.What))))
            .Distinct();

    private static IEnumerable<(Rule Rule, string What)> InDeclaration(TypeDefinition type)
    {
        if (Math.Max(type.Methods.Count(m => m.IsStatic), type.Fields.Count(f => f.IsStatic && !f.IsLiteral))
            > MaxStatics)
        {
            yield return (Rule.TooManyStatics, $"more than {MaxStatics} static methods or fields");
        }

        TypeReference[] used =
        [
            type, type.BaseType, .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
        ];
        foreach (var found in used.SelectMany(InType))
        {
            yield return found;
        }
    }

    private static List<(Rule Rule, string What)> InMethod(MethodDefinition method)
    {
        List<(Rule, string)> found = [.. InSignature(method)];
        if (!method.HasBody)
        {
            return found;
        }

        if (method.DeclaringType.IsInterface)
        {
            found.Add((Rule.DefaultInterfaceMethod, "it has a body"));
        }

        found.AddRange(method.Body.Variables.SelectMany(variable => InType(variable.VariableType)));
        found.AddRange(method.Body.Instructions.SelectMany(InOperand));
        found.AddRange(
            from instruction in method.Body.Instructions
            let rule = BrokenBy(instruction)
            where rule != null
            select (rule.Value, instruction.ToString()));
        found.AddRange(ArrayCopies.NotProvedAlike(method).Select(what => (Rule.MixedArrayCopy, what)));
        found.AddRange(StaticInitialisers.ForeignFields(method).Select(what => (Rule.ForeignStatic, what)));
        return found;
    }

    private static Rule? BrokenBy(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Localloc => Rule.StackAlloc,
        Code.Conv_U4 or Code.Conv_U8 or Code.Conv_R_Un or Code.Ldelem_U4 or Code.Ldind_U4 => Rule.UnsignedTag,
        Code.Box or Code.Constrained when ((TypeReference)instruction.Operand).Resolve() is { IsEnum: true } =>
            Rule.EnumAsText,
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => Rule.CheckedArithmetic,
        _ => null,
    };

    private static IEnumerable<(Rule, string)> InOperand(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => InType(type),
        FieldReference field => InType(field.DeclaringType).Concat(InType(field.FieldType)),
        MethodReference method => InType(method.DeclaringType).Concat(InSignature(method)),
        _ => [],
    };

    private static IEnumerable<(Rule, string)> InSignature(MethodReference method) =>
        method.HasGenericParameters || method.IsGenericInstance
            ? [(Rule.Generics, method.FullName)]
            : method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)
                .SelectMany(InType);

    private static IEnumerable<(Rule, string)> InType(TypeReference type) => type switch
    {
        null => [],
        GenericInstanceType or GenericParameter or { HasGenericParameters: true } => [(Rule.Generics, type.FullName)],
        ArrayType { IsVector: false } => [(Rule.MultiDimensionalArray, type.FullName)],
        PointerType or FunctionPointerType or PinnedType => [(Rule.Pointer, type.FullName)],
        TypeSpecification wrapper => InType(wrapper.ElementType),
        { MetadataType: MetadataType.UInt32 or MetadataType.UInt64 } => [(Rule.UnsignedTag, type.FullName)],
        _ => [],
    };
}

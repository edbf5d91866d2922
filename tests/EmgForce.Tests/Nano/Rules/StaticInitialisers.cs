using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EmgForce.Tests.Nano.Rules;

/// <summary>nanoCLR runs static initialisers in its own order, so another class's statics may still be empty.</summary>
internal static class StaticInitialisers
{
    /// <summary>Other classes' static fields that a static initialiser reaches, through any depth of calls.</summary>
    public static IEnumerable<string> ForeignFields(MethodDefinition initialiser)
    {
        if (!initialiser.IsConstructor || !initialiser.IsStatic)
        {
            yield break;
        }

        HashSet<string> seen = [];
        Queue<MethodDefinition> waiting = new([initialiser]);
        while (waiting.TryDequeue(out MethodDefinition method))
        {
            if (!method.HasBody || !seen.Add(method.FullName))
            {
                continue;
            }

            foreach (Instruction instruction in method.Body.Instructions)
            {
                if (instruction.Operand is not MemberReference { DeclaringType: { } owner } member || IsSystem(owner))
                {
                    continue;
                }

                if (instruction.OpCode.Code is Code.Ldsfld or Code.Ldsflda or Code.Stsfld
                    && owner.FullName != initialiser.DeclaringType.FullName)
                {
                    yield return member.FullName;
                }
                else if (member is MethodReference callee)
                {
                    PossibleTargets(callee.Resolve(), initialiser.Module).ForEach(waiting.Enqueue);
                }
            }
        }
    }

    // The core library is initialised before any assembly that uses it.
    private static bool IsSystem(TypeReference type) => type.Namespace.Split('.')[0] == nameof(System);

    private static List<MethodDefinition> PossibleTargets(MethodDefinition callee, ModuleDefinition caller) =>
        callee switch
        {
            null => [],
            { IsVirtual: false } => [callee],
            _ =>
            [
                .. caller.GetTypes().Concat(callee.Module.GetTypes()).SelectMany(type => type.Methods)
                    .Where(method => method.IsVirtual && method.Name.Split('.')[^1] == callee.Name),
            ],
        };
}

using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace EmgForce.Tests.Nano.Rules;

/// <summary>Follows types on the evaluation stack far enough to see which arrays a copy is given.</summary>
internal static class ArrayCopies
{
    public static List<string> NotProvedAlike(MethodDefinition method)
    {
        List<string> found = [];
        if (!method.Body.Instructions.Any(IsCopy))
        {
            return found;
        }

        method.Body.SimplifyMacros();
        List<TypeReference> stack = [];
        Dictionary<Instruction, List<TypeReference>> arriving = [];
        foreach (ExceptionHandler handler in method.Body.ExceptionHandlers)
        {
            arriving[handler.HandlerStart] = arriving[handler.FilterStart ?? handler.HandlerStart] = [null];
        }

        bool fallsThrough = true;
        foreach (Instruction instruction in method.Body.Instructions)
        {
            arriving.TryGetValue(instruction, out List<TypeReference> jumped);
            stack = fallsThrough ? Merge(stack, jumped) : [.. jumped ?? []];
            int kept = Math.Max(0, stack.Count - Pops(instruction));
            List<TypeReference> taken = stack[kept..];
            stack = [.. stack[..kept], .. Pushes(instruction, taken)];
            if (IsCopy(instruction))
            {
                TypeReference from = taken[0], to = taken[taken.Count == 5 ? 2 : 1];
                if (from is not ArrayType || from.FullName != to?.FullName)
                {
                    found.Add($"{from?.Name ?? "an unknown type"} to {to?.Name ?? "an unknown type"}");
                }
            }

            foreach (Instruction target in instruction.Operand as Instruction[] ?? [instruction.Operand as Instruction])
            {
                if (target != null)
                {
                    arriving[target] = Merge(stack, arriving.GetValueOrDefault(target));
                }
            }

            fallsThrough = instruction.OpCode.FlowControl
                is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw);
        }

        return found;
    }

    private static bool IsCopy(Instruction instruction) =>
        instruction.Operand is MethodReference { Name: "Copy" or "CopyTo", DeclaringType.FullName: "System.Array" };

    private static List<TypeReference> Merge(List<TypeReference> stack, List<TypeReference> other) =>
        [.. stack.Zip(other ?? stack, (a, b) => a?.FullName == b?.FullName ? a : null)];

    // Cecil names a fixed behaviour by its operands, as in Popref_popi_popi.
    private static int Pops(Instruction instruction) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 => 0,
        StackBehaviour.Varpop when instruction.Operand is IMethodSignature callee =>
            callee.Parameters.Count + (callee.HasThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0),
        StackBehaviour.Varpop or StackBehaviour.PopAll => int.MaxValue,
        var behaviour => behaviour.ToString().Split('_').Length,
    };

    private static TypeReference[] Pushes(Instruction instruction, List<TypeReference> taken) =>
        (instruction.OpCode.Code, instruction.Operand) switch
        {
            _ when instruction.OpCode.StackBehaviourPush == StackBehaviour.Push0 => [],
            (Code.Dup, _) => [taken[0], taken[0]],
            (Code.Ldelem_Ref or Code.Ldind_Ref, _) => [(taken[0] as TypeSpecification)?.ElementType],
            (Code.Newarr, TypeReference element) => [new ArrayType(element)],
            (Code.Castclass or Code.Isinst, TypeReference type) => [type],
            (Code.Newobj, _) => [null],
            (_, IMethodSignature callee) => callee.ReturnType.FullName.Split(' ')[0] == "System.Void"
                && instruction.OpCode.FlowControl == FlowControl.Call ? [] : [callee.ReturnType],
            (_, VariableDefinition local) => [local.VariableType],
            (_, ParameterDefinition parameter) => [parameter.ParameterType],
            (_, FieldReference field) => [field.FieldType],
            _ => [null],
        };
}

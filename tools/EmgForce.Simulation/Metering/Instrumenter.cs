using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace EmgForce.Simulation.Metering;

/// <summary>Rewrites assemblies so that every basic block adds what it holds to <see cref="Executed"/>.</summary>
internal sealed class Instrumenter(bool profile)
{
    /// <summary>The profiled methods, in the order of their slots.</summary>
    public List<string> Methods { get; } = [];

    public byte[] Rewrite(string path)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(Path.GetDirectoryName(path));
        using var module = ModuleDefinition.ReadModule(path, new ReaderParameters { AssemblyResolver = resolver });
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(m => m.HasBody))
        {
            Instrument(method);
        }

        using var image = new MemoryStream();
        module.Write(image);
        return image.ToArray();
    }

    private void Instrument(MethodDefinition method)
    {
        MethodBody body = method.Body;
        body.SimplifyMacros();
        ILProcessor il = body.GetILProcessor();
        foreach (List<Instruction> block in Blocks(body))
        {
            // Branches and handlers point at the block's first instruction, so that object must stay first.
            Instruction first = block[0], moved = Instruction.Create(OpCodes.Nop);
            List<Instruction> added = [.. Charge(method.Module, block), moved];
            (moved.OpCode, moved.Operand) = (first.OpCode, first.Operand);
            (first.OpCode, first.Operand) = (OpCodes.Nop, null);
            for (int index = added.Count - 1; index >= 0; index--)
            {
                il.InsertAfter(first, added[index]);
            }
        }

        if (profile)
        {
            Methods.Add(method.FullName);
        }
    }

    // A call ends a block too, so that the count is exact while the callee runs, and if it throws.
    private static List<List<Instruction>> Blocks(MethodBody body)
    {
        HashSet<Instruction?> starts = [body.Instructions[0]];
        foreach (Instruction instruction in body.Instructions)
        {
            if (instruction.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Meta))
            {
                starts.Add(instruction.Next);
            }

            starts.UnionWith(instruction.Operand as Instruction?[] ?? [instruction.Operand as Instruction]);
        }

        foreach (ExceptionHandler handler in body.ExceptionHandlers)
        {
            starts.UnionWith([handler.TryStart, handler.FilterStart, handler.HandlerStart]);
        }

        List<List<Instruction>> blocks = [];
        foreach (Instruction instruction in body.Instructions)
        {
            if (starts.Contains(instruction))
            {
                blocks.Add([]);
            }

            blocks[^1].Add(instruction);
        }

        return blocks;
    }

    private static bool CallsCoreLibrary(Instruction instruction) =>
        instruction.Operand is MethodReference { DeclaringType.Namespace: nameof(System), Name: not ".ctor" };

    private List<Instruction> Charge(ModuleDefinition module, List<Instruction> block)
    {
        List<Instruction> code = [];
        AddTo(nameof(Executed.Instructions), block.Count);
        AddTo(nameof(Executed.Calls), block.Count(i => i.OpCode.FlowControl == FlowControl.Call));
        AddTo(nameof(Executed.NativeCalls), block.Count(CallsCoreLibrary));
        AddTo(nameof(Executed.Allocations), block.Count(i => i.OpCode.Code is Code.Newobj or Code.Newarr or Code.Box));
        if (profile)
        {
            code.AddRange(
            [
                Instruction.Create(OpCodes.Ldsfld, Field(nameof(Executed.ByMethod))),
                Instruction.Create(OpCodes.Ldc_I4, Methods.Count),
                Instruction.Create(OpCodes.Ldelema, module.TypeSystem.Int64),
                Instruction.Create(OpCodes.Dup),
                Instruction.Create(OpCodes.Ldind_I8),
                Instruction.Create(OpCodes.Ldc_I8, (long)block.Count),
                Instruction.Create(OpCodes.Add),
                Instruction.Create(OpCodes.Stind_I8),
            ]);
        }

        return code;

        FieldReference Field(string name) => module.ImportReference(typeof(Executed).GetField(name));

        void AddTo(string counter, long amount)
        {
            if (amount > 0)
            {
                FieldReference field = Field(counter);
                code.Add(Instruction.Create(OpCodes.Ldsfld, field));
                code.Add(Instruction.Create(OpCodes.Ldc_I8, amount));
                code.Add(Instruction.Create(OpCodes.Add));
                code.Add(Instruction.Create(OpCodes.Stsfld, field));
            }
        }
    }
}

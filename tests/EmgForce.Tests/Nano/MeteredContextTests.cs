using EmgForce.Binary;
using EmgForce.Simulation.Metering;
using EmgForce.Tests.Support;
using Mono.Cecil;
using Mono.Cecil.Cil;
using static Mono.Cecil.Cil.Instruction;

namespace EmgForce.Tests.Nano;

[TestClass]
public sealed class MeteredContextTests
{
    private const string Name = "Countable";

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(1000)]
    public void ALoopIsCountedExactly(int turns)
    {
        // Two instructions to test and nine in the body, then a last test and the return.
        long[] counts = Count(turns, (body, _) =>
        {
            Instruction test = Create(OpCodes.Ldarg_0), end = Create(OpCodes.Ret);
            return
            [
                test, Create(OpCodes.Brfalse_S, end),
                Create(OpCodes.Ldarg_0), Create(OpCodes.Newarr, body.Method.Module.TypeSystem.Byte),
                Create(OpCodes.Box, body.Method.Module.TypeSystem.Object), Create(OpCodes.Pop),
                Create(OpCodes.Ldarg_0), Create(OpCodes.Ldc_I4_1), Create(OpCodes.Sub),
                Create(OpCodes.Starg_S, body.Method.Parameters[0]), Create(OpCodes.Br_S, test),
                end,
            ];
        });
        CollectionAssert.AreEqual(new long[] { (11 * turns) + 3, 0, 2 * turns, (11 * turns) + 3 }, counts);
    }

    [TestMethod]
    [DataRow(0, 3)]
    [DataRow(1, 4)]
    [DataRow(7, 5)]
    public void ASwitchCountsOnlyTheWayTaken(int way, int instructions) =>
        Assert.AreEqual(instructions, Count(way, (_, _) =>
        {
            Instruction end = Create(OpCodes.Ret), second = Create(OpCodes.Nop);
            return [Create(OpCodes.Ldarg_0), Create(OpCodes.Switch, [end, second]), Create(OpCodes.Nop), second, end];
        })[0]);

    [TestMethod]
    public void WhatAnExceptionSkipsIsNotCounted()
    {
        // The call, three in the callee, two in the handler and the return.
        long[] counts = Count(0, (body, thrower) =>
        {
            Instruction call = Create(OpCodes.Call, thrower), caught = Create(OpCodes.Pop), end = Create(OpCodes.Ret);
            body.ExceptionHandlers.Add(new ExceptionHandler(ExceptionHandlerType.Catch)
            {
                CatchType = thrower.Module.TypeSystem.Object,
                TryStart = call,
                TryEnd = caught,
                HandlerStart = caught,
                HandlerEnd = end,
            });
            return [call, Create(OpCodes.Nop), Create(OpCodes.Leave_S, end), caught, Create(OpCodes.Leave_S, end), end];
        });
        CollectionAssert.AreEqual(new long[] { 7, 2, 1, 7 }, counts);
    }

    [TestMethod]
    public void ContextsShareNoCounterAndLeaveResultsAlone()
    {
        using MeteredContext used = new(), idle = new();
        long atBoot = ((long[])idle.Invoke(Counts))[0];
        Assert.AreEqual(Checksum(), used.Invoke(Checksum));
        Assert.IsGreaterThan(atBoot, ((long[])used.Invoke(Counts))[0]);
        Assert.AreEqual(atBoot, ((long[])idle.Invoke(Counts))[0]);
        Assert.AreEqual(0, Executed.Instructions);
    }

    private static int Checksum() => Crc32.Append(0, [1, 2, 3], 0, 3);

    private static long[] Counts() =>
        [Executed.Instructions, Executed.Calls, Executed.Allocations, Executed.ByMethod.Sum()];

    private static long[] Count(int argument, Func<MethodBody, MethodDefinition, Instruction[]> write)
    {
        using var scratch = new Scratch();
        using var assembly = AssemblyDefinition.CreateAssembly(new(Name, new Version(1, 0)), Name, ModuleKind.Dll);
        ModuleDefinition module = assembly.MainModule;
        var type = new TypeDefinition("", Name, TypeAttributes.Public, module.TypeSystem.Object);
        module.Types.Add(type);
        MethodDefinition run = Add("Run"), thrower = Add("Throw");
        run.Parameters.Add(new ParameterDefinition(module.TypeSystem.Int32));
        Array.ForEach(write(run.Body, thrower), run.Body.Instructions.Add);
        ILProcessor il = thrower.Body.GetILProcessor();
        il.Emit(OpCodes.Ldstr, "on purpose");
        il.Emit(OpCodes.Newobj, module.ImportReference(typeof(IOException).GetConstructor([typeof(string)])));
        il.Emit(OpCodes.Throw);
        assembly.Write(scratch[Name + ".dll"]);

        using var context = new MeteredContext(scratch[Name + ".dll"], profile: true);
        context.LoadFromAssemblyName(new(Name)).GetType(Name).GetMethod("Run").Invoke(null, [argument]);
        return (long[])context.Invoke(Counts);

        MethodDefinition Add(string name)
        {
            var attributes = MethodAttributes.Public | MethodAttributes.Static;
            type.Methods.Add(new MethodDefinition(name, attributes, module.TypeSystem.Void));
            return type.Methods[^1];
        }
    }
}

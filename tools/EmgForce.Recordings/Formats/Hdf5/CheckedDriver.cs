using System.Reflection;
using System.Reflection.Emit;
using PureHDF.VOL.Native;

namespace EmgForce.Recordings.Formats.Hdf5;

/// <summary>
/// PureHDF's stream driver allocates whatever count a file states, and only then finds that the bytes are not there. This
/// subclass asks the stream first. Its base is internal, so it can only be made at run time.
/// </summary>
internal static class CheckedDriver
{
    private const string ReadBytes = "ReadBytes";
    private const string Check = "Check";

    private static readonly Type Standard = typeof(NativeFile).Assembly.GetType("PureHDF.VFD.H5StreamDriver", throwOnError: true)!;
    private static readonly Type Driver = Define();

    private static readonly MethodInfo OpenWithDriver = typeof(NativeFile).GetMethods(BindingFlags.Static | BindingFlags.NonPublic)
        .Single(method => method.Name == "InternalOpen" && method.GetParameters()[0].ParameterType == Standard.BaseType);

    public static NativeFile Open(GuardedStream stream)
    {
        object driver = Activator.CreateInstance(Driver, stream)!;
        Driver.GetField(Check)!.SetValue(driver, (int count) => stream.Expect(count));
        return (NativeFile)OpenWithDriver.Invoke(null, [driver, "", false, null])!;
    }

    private static Type Define()
    {
        var assembly = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(nameof(CheckedDriver)), AssemblyBuilderAccess.Run);
        ModuleBuilder module = assembly.DefineDynamicModule(nameof(CheckedDriver));

        // The runtime knows this attribute by its name alone.
        TypeBuilder access = module.DefineType(
            "System.Runtime.CompilerServices.IgnoresAccessChecksToAttribute", default, typeof(Attribute));
        access.DefineConstructor(MethodAttributes.Public, default, [typeof(string)]).GetILGenerator().Emit(OpCodes.Ret);
        assembly.SetCustomAttribute(new(access.CreateType().GetConstructors()[0], [Standard.Assembly.GetName().Name]));

        TypeBuilder driver = module.DefineType(nameof(CheckedDriver), TypeAttributes.Sealed, Standard);
        FieldBuilder check = driver.DefineField(Check, typeof(Action<int>), FieldAttributes.Public);

        // CheckedDriver(Stream stream) : base(stream, leaveOpen: true)
        ILGenerator code = driver.DefineConstructor(MethodAttributes.Public, default, [typeof(Stream)]).GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Ldc_I4_1);
        code.Emit(OpCodes.Call, Standard.GetConstructor([typeof(Stream), typeof(bool)])!);
        code.Emit(OpCodes.Ret);

        // override byte[] ReadBytes(int count) { Check(count); return base.ReadBytes(count); }
        code = driver.DefineMethod(ReadBytes, MethodAttributes.Public | MethodAttributes.Virtual, typeof(byte[]), [typeof(int)])
            .GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldfld, check);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Callvirt, typeof(Action<int>).GetMethod(nameof(Action.Invoke))!);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Call, Standard.GetMethod(ReadBytes)!);
        code.Emit(OpCodes.Ret);
        return driver.CreateType();
    }
}

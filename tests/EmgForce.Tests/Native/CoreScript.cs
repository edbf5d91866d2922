using EmgForce.Tests.Support;

namespace EmgForce.Tests.Native;

/// <summary>In the order of tests/native/harness.c.</summary>
internal enum CoreCall
{
    Start,
    Push,
    Take,
    Features,
    Layer,
    Send,
    SendSamples,
    Drain,
    Section,
    Textbook,
}

/// <summary>Calls on the native core, run in one process of the harness. Each has a check of what it returned.</summary>
internal sealed class CoreScript
{
    public const int BadPlan = -1, BadLength = -2;

    private static readonly Lazy<string> Sanitized =
        new(() => BuildHarness("sanitized", "-O1", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"));

    private readonly List<(CoreCall Call, Array[] Arrays, int Result, Action<byte[][]> Check)> _calls = [];

    /// <summary>The build whose instructions are counted. Its bits are checked too, since it is vectorised.</summary>
    public static Lazy<string> Optimised { get; } = new(() => BuildHarness("optimised", "-O3"));

    public static string BuildHarness(string name, params string[] flags) => CTools.Build(name, ["harness.c", "textbook.c"], flags);

    public static byte[] Bytes(Array array)
    {
        byte[] bytes = new byte[Buffer.ByteLength(array)];
        Buffer.BlockCopy(array, 0, bytes, 0, bytes.Length);
        return bytes;
    }

    public static void AssertSame<T>(T[] expected, byte[] actual)
        where T : unmanaged
    {
        var values = new T[expected.Length];
        Buffer.BlockCopy(actual, 0, values, 0, Buffer.ByteLength(values));
        if (!expected.AsSpan().SequenceEqual(values))
        {
            CollectionAssert.AreEqual(expected, values);
        }
    }

    /// <summary>A null array stands for the one that the last such call left. The check gets every array's bytes.</summary>
    public void Add(CoreCall call, Array[] arrays, int result = 0, Action<byte[][]> check = null) =>
        _calls.Add((call, [.. arrays.Select(array => (Array)array?.Clone())], result, check));

    /// <summary>Expects an error, and every array as it was.</summary>
    public void Refuse(CoreCall call, Array[] arrays, int error)
    {
        byte[][] before = [.. arrays.Select(Bytes)];
        Add(call, arrays, error, after =>
            CollectionAssert.AreEqual(before.SelectMany(a => a).ToArray(), after.SelectMany(a => a).ToArray()));
    }

    public void Run()
    {
        Run(files => CTools.RunSanitized(Sanitized.Value, files));
        Run(files => CTools.Run(Optimised.Value, files));
    }

    /// <summary>Runs and checks the calls, and returns the instructions spent within the named functions.</summary>
    public long Count(string harness, params string[] functions)
    {
        using var scratch = new Scratch();
        string[] callgrind = CTools.Callgrind(scratch["profile"], functions);
        Run(files => CTools.Run(callgrind[0], [.. callgrind[1..], harness, .. files]));
        return CTools.Instructions(scratch["profile"]);
    }

    private void Run(Action<string[]> execute)
    {
        using var scratch = new Scratch();
        WriteCalls(scratch["calls"]);
        execute([scratch["calls"], scratch["results"]]);
        using var reader = new BinaryReader(File.OpenRead(scratch["results"]));
        foreach ((int index, var call) in _calls.Index())
        {
            int result = reader.ReadInt32();
            if (result != call.Result)
            {
                Assert.Fail($"Call {index}, {call.Call}, returned {result} and not {call.Result}.");
            }

            byte[][] arrays = [.. call.Arrays.Select(_ => reader.ReadBytes(reader.ReadInt32()))];
            call.Check?.Invoke(arrays);
        }
    }

    private void WriteCalls(string path)
    {
        using var writer = new BinaryWriter(File.Create(path));
        foreach (var call in _calls)
        {
            writer.Write((int)call.Call);
            writer.Write(call.Arrays.Length);
            foreach (Array array in call.Arrays)
            {
                writer.Write(array is null ? -1 : Buffer.ByteLength(array));
                writer.Write(array is null ? [] : Bytes(array));
            }
        }
    }
}

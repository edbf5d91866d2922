#pragma warning disable CA1814, CA1859, CA1822, CA1852, CS0649 // Bad on purpose, and never run.

namespace EmgForce.Tests.Nano.Rules;

/// <summary>Each class breaks one rule in one way, apart from <see cref="Harmless"/>.</summary>
internal static class Fixtures
{
    internal enum Colour { Red }

    internal interface IReader { int Read(); }

    internal class GenericType<T>;

    internal class GenericMethod { public void Run<T>() { } }

    internal class GenericDelegate { public int Run(Func<int> source) => source(); }

    internal class Grid { public object Run() => new int[2, 2]; }

    internal class OnStack { public int Run(int size) => (stackalloc int[size]).Length; }

    internal interface IWithBody { int Run() => 1; }

    internal class Widening { public void Run(short[] from, int[] to) => Array.Copy(from, 0, to, 0, from.Length - 1); }

    internal class WideningCopyTo { public void Run(short[] from, int[] to) => from.CopyTo(to, 0); }

    internal class Untyped { public void Run(Array from, Array to) => Array.Copy(from, to, 1); }

    internal class Checked { public int Run(int a) => checked(a * a); }

    internal class EnumName { public string Run(Colour colour) => colour.ToString(); }

    internal class EnumBoxed { public object Run(Colour colour) => colour; }

    internal class ReadsStatic { public static readonly int Copy = Harmless.Table[0]; }

    internal class CallsForStatic { public static readonly int Copy = new Harmless().Read(); }

    internal class DispatchesForStatic { public static readonly int Copy = ((IReader)new Harmless()).Read(); }

    internal class UnsignedField { public uint[] Values; }

    internal class UnsignedResult { public int Run() => (int)Convert.ToUInt32(true) >> 1; }

    internal class ByteToLong { public long Run(byte value) => value; }

    internal class LongLiteral { public long Run(long value) => value - 0x80000000L; }

    internal class Harmless : IReader
    {
        public static readonly int[] Table = [1, 2, 3, 4];
        public static readonly int Last = Table[3];

        public int Read() => Table[0];

        public long Run(int[][] rows, byte[] bytes, bool first)
        {
            Array.Copy(first ? rows[0] : Table, first ? 0 : Read(), new int[4], 0, bytes[0]);
            return ((sbyte)bytes[0] << 8) | bytes[1];
        }
    }
}

using System.Text;

namespace EmgForce.Fuzz.Targets;

/// <summary>A header and then, after a zero, the signal file that it names.</summary>
internal sealed class WfdbTarget() : RecordingTarget("wfdb", Records)
{
    private static readonly int[] Codings = [8, 16, 24, 32, 61, 80, 160, 212, 310, 311];

    protected override string Lay(byte[] input, string path)
    {
        int end = input.Contains((byte)0) ? input.IndexOf((byte)0) : input.Length;
        Save(path + ".dat", input.AsSpan(Math.Min(end + 1, input.Length)));
        return Save(path + ".hea", input.AsSpan(0, end));
    }

    private static IEnumerable<byte[]> Records() => Codings.Select(coding => (byte[])
    [
        .. Encoding.ASCII.GetBytes("# synthetic\ncurrent 2 100 3 10:00:01 02/03/2020\n"
            + $"current.dat {coding}x2:0+2 10(5)/uV 16 0 0 0 0 EMG left\ncurrent.dat {coding}:1+2 2/N 16 4\n\0"),
        .. Enumerable.Range(0, 40).Select(at => (byte)(at * 37)),
    ]);
}

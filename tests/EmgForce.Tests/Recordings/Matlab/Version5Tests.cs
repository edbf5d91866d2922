using System.Globalization;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings.Matlab;

[TestClass]
public sealed class Version5Tests
{
    private static readonly MatBuilder Mat = new();
    private static readonly ReadOptions At1000 = new() { RateHz = 1000 };

    [TestMethod]
    [DataRow(false, false)]
    [DataRow(false, true)]
    [DataRow(true, false)]
    [DataRow(true, true)]
    public void EveryStorageTypeReadsInEitherByteOrder(bool bigEndian, bool packed)
    {
        var mat = new MatBuilder(bigEndian, packed);
        byte[] Stored<T>(int type, T value)
            where T : unmanaged => mat.Numbers($"emg{type}", [1, 3], type, [value, default, value]);
        Recording recording = Reading.Of(
            mat.File(
                Stored<sbyte>(1, -100), Stored<byte>(2, 200), Stored<short>(3, -300), Stored<ushort>(4, 40_000), Stored(5, -70_000),
                Stored(6, 1u << 31), Stored(7, 0.5f), Stored(9, -0.25), Stored(12, -1L << 40), Stored(13, 1UL << 63)),
            At1000);
        CollectionAssert.AreEqual(
            new[] { -100, 200, -300, 40_000, -70_000, 1u << 31, 0.5f, -0.25f, -1L << 40, 1UL << 63 },
            recording.Signals.Select(signal => signal.Samples[2]).ToArray());
        Assert.AreEqual(Reading.Of(Mat.Workspace()).Describe(), Reading.Of(mat.Workspace()).Describe());
    }

    [TestMethod]
    public void WhatIsNotPlainNumbersIsSkippedByName() => Reading.Of(
        Mat.File(
            Mat.Array(5, "s", [9, 9]), Mat.Array(0x806, "z", [9, 1]), Mat.Struct("a", ("f", Mat.Array(16, "", [1, 1], new byte[24]))),
            Mat.Matrix("emg", MatBuilder.Wave(40))),
        At1000).Noted("Skipped: s (sparse), z (complex), a.f (object).");

    [TestMethod]
    public void ClaimsAreRefusedBeforeTheyCostMemory()
    {
        static byte[] Claiming(MatBuilder mat, int rows)
        {
            byte[] variable = mat.Array(6, "emg", [rows, 1], mat.Bytes(9, 8 * rows), new byte[64]);
            mat.Bytes((8 * rows) + 48).CopyTo(variable, 4);
            return mat.File(variable);
        }

        var packing = new MatBuilder(packed: true);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Reading.Refused(() => Reading.Of(Claiming(Mat, 200_000_000)), "claims more bytes");
        Reading.Refused(() => Reading.Of(Claiming(packing, 200_000_000)), "would expand past");
        Reading.Refused(() => Reading.Of(Claiming(packing, 20_000_000)), "ends early");
        Reading.Refused(() => Reading.Of(Mat.File(Mat.Array(1, "cells", [int.MaxValue, int.MaxValue]))), "limit of 500,000 cells");
        Assert.IsLessThan(10_000_000, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    public void NestingHasALimit()
    {
        byte[] Nested(int depth) =>
            Mat.File(Enumerable.Range(0, depth).Aggregate(Mat.Matrix("", MatBuilder.Wave(40)), (inner, _) => Mat.Cell("emg", inner)));
        Assert.HasCount(1, Reading.Of(Nested(32), At1000).Signals);
        Reading.Refused(() => Reading.Of(Nested(33), At1000), "nested deeper");
    }

    [TestMethod]
    public void AWrongChecksumIsNoticed()
    {
        byte[] bytes = new MatBuilder(packed: true).Workspace();
        bytes[^1] ^= 1;
        Reading.Refused(() => Reading.Of(bytes), "cannot be unpacked");
    }

    [TestMethod]
    public void WhatSciPyWritesReadsTheSame()
    {
        using var scratch = new Scratch();
        string sums = Python.Run(
            """
            import sys, numpy, scipy.io, scipy.sparse
            random = numpy.random.default_rng(1)
            emg, force = random.integers(-999, 999, (3, 20001)).astype('i2'), random.integers(0, 99, 20001) / 4
            on = random.random(20001) > .5
            scipy.io.savemat(sys.argv[1], dict(
                run=dict(emg=emg, force=force, on=on, Fs=2048, names=['éa ', 'bcd', 'ef ']),
                other=scipy.sparse.eye(3)), do_compression=True)
            print(*[numpy.arange(20001) @ row.astype(float) for row in [*emg, force, on]])
            """,
            scratch["a.mat"]);
        Recording recording = RecordingReader.Read(scratch["a.mat"]);
        CollectionAssert.AreEqual(
            sums.Split(' ').Select(sum => double.Parse(sum, CultureInfo.InvariantCulture)).ToArray(),
            recording.Signals.Select(signal => signal.Samples.Select((sample, row) => (double)sample * row).Sum()).ToArray());
        Assert.AreEqual("éa:Emg bcd:Emg ef:Emg run.force:Target run.on:Other", LayoutTests.Roles(recording));
        Assert.AreEqual(2048, recording.Signals[0].RateHz);
    }
}

using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace EmgForce.Tests.Recordings.Matlab;

/// <summary>Writes version 5 MAT-files. A variable is an element's bytes.</summary>
internal sealed class MatBuilder(bool bigEndian = false, bool packed = false)
{
    public static double[] Wave(int rows, int seed = 1) => [.. Enumerable.Range(0, rows).Select(row => ((row * 7) + seed) % 23 - 11.0)];

    public static double[][] Waves(int rows, int columns) => [.. Enumerable.Range(1, columns).Select(seed => Wave(rows, seed))];

    public byte[] Workspace() => File(
        Matrix("emg", Waves(40, 2)),
        Struct("info", ("fs", Scalar("", 1000)), ("notes", Cell("", Text("", "left arm"), Scalar("", 2)))),
        Matrix("force", Wave(40)));

    public byte[] Ninapro() => File(
        Matrix("emg", Waves(14, 12)), Matrix("restimulus", [0, 1, 1, 0, 1, 1, 0, 2, 2, 0, 2, 2, 0, 0]),
        Matrix("rerepetition", [0, 1, 1, 0, 2, 2, 0, 1, 1, 0, 2, 2, 0, 0]));

    /// <summary>One channel at 10 Hz, with two efforts of 0.2 s for each motion.</summary>
    public byte[] BioPatRec(string[] motions, params (string, byte[])[] more) => File(Struct(
        "recSession",
        [
            ("sF", Scalar("", 10)), ("cT", Scalar("", 0.2)), ("rT", Scalar("", 0.6)), ("nR", Scalar("", 2)),
            ("mov", Cell("", [.. motions.Select(motion => Text("", motion))])),
            ("tdata", Numbers("", [16, 1, motions.Length], 9, Wave(16 * motions.Length))), .. more,
        ]));

    public byte[] File(params byte[][] variables) =>
    [
        .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), .. Bytes<ushort>(0x0100, ('M' << 8) + 'I'),
        .. variables.SelectMany(variable => packed ? Pack(variable) : variable),
    ];

    public byte[] Scalar(string name, double value) => Matrix(name, [value]);

    public byte[] Matrix(string name, params double[][] columns) =>
        Numbers(name, [columns[0].Length, columns.Length], 9, columns.SelectMany(column => column).ToArray());

    public byte[] Numbers<T>(string name, int[] dimensions, int type, T[] values)
        where T : unmanaged => Array(6, name, dimensions, Element(type, Bytes(values)));

    public byte[] Text(string name, string text) => Array(4, name, [1, text.Length], Element(4, Bytes(text.ToCharArray())));

    public byte[] Cell(string name, params byte[][] items) => Array(1, name, [1, items.Length], items);

    public byte[] Struct(string name, params (string Name, byte[] Value)[] fields) => Structs(name, fields);

    public byte[] Structs(string name, params (string Name, byte[] Value)[][] elements) => Array(
        2, name, [1, elements.Length],
        [
            Element(5, Bytes(32)),
            Element(1, Encoding.ASCII.GetBytes(string.Concat(elements[0].Select(field => field.Name.PadRight(32, '\0'))))),
            .. elements.SelectMany(fields => fields.Select(field => field.Value)),
        ]);

    public byte[] Array(int flags, string name, int[] dimensions, params byte[][] parts) => Element(
        14,
        [
            .. Element(6, Bytes(flags, 0)), .. Element(5, Bytes(dimensions)), .. Element(1, Encoding.ASCII.GetBytes(name)),
            .. parts.SelectMany(part => part),
        ]);

    public byte[] Bytes<T>(params T[] values)
        where T : unmanaged
    {
        byte[] bytes = MemoryMarshal.AsBytes<T>(values).ToArray();
        return bigEndian && bytes.Length > 0 ? [.. bytes.Chunk(bytes.Length / values.Length).SelectMany(Enumerable.Reverse)] : bytes;
    }

    private byte[] Element(int type, byte[] data) => data.Length is > 0 and <= 4
        ? [.. Bytes((data.Length << 16) + type), .. data, .. new byte[4 - data.Length]]
        : [.. Bytes(type, data.Length), .. data, .. new byte[-data.Length & 7]];

    private byte[] Pack(byte[] variable)
    {
        using var output = new MemoryStream();
        using (var packer = new ZLibStream(output, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(variable);
        }

        return [.. Bytes(15, (int)output.Length), .. output.ToArray()];
    }
}

using System.Text;
using EmgForce.Recordings;
using EmgForce.Tests.Recordings;
using EmgForce.Tests.Recordings.Matlab;
using EmgForce.Tests.Support;

namespace EmgForce.Fuzz.Targets;

/// <summary>Small synthetic files of each format.</summary>
internal static class RecordingSeeds
{
    // MATLAB uses HDF5's older structures, and PureHDF writes neither those nor most indices of chunks.
    private const string H5py = """
        import os, sys, h5py, numpy
        os.chdir(sys.argv[1])
        emg = numpy.arange(80.).reshape(2, 40) % 7
        def put(group, name, kind, data, **more):
            item = group.create_dataset(name, data=data, **more)
            item.attrs['MATLAB_class'] = numpy.bytes_(kind)
            return item
        with h5py.File('matlab', 'w') as file:
            put(file, 'emg', 'double', emg, chunks=(2, 16), compression='gzip', shuffle=True)
            put(file, 'fs', 'double', [[1000.]])
            name = put(file.create_group('#refs#'), 'a', 'char', numpy.array([[97], [98]], 'u2'))
            put(file, 'names', 'cell', numpy.array([[name.ref]], h5py.ref_dtype))
        with h5py.File('text', 'w') as file:
            file.create_dataset('emg', data=emg.astype('i2'), fillvalue=1, chunks=(2, 20)).attrs.update(fs=500, unit='uV')
        for name, most in dict(fixed=(2, 40), growing=(2, None), tree=(None, None)).items():
            with h5py.File(name, 'w', libver='latest') as file:
                file.create_dataset('emg', data=emg, chunks=(2, 5), maxshape=most, compression='gzip').attrs['fs'] = 500
        with h5py.File('dense', 'w', libver='latest') as file:
            file['emg'], file['fs'] = emg, 500
            for n in range(30): file[f'link to the rate {n}'] = file['fs']
            for n in range(10): file.attrs[f'a{n}'] = n
        """;

    public static IEnumerable<byte[]> Edf()
    {
        byte[] annotated = Written("a.bdf"), broken = [.. annotated];
        "BDF+D"u8.CopyTo(broken.AsSpan(192));
        return [EdfBuilder.Build(false, 3, 3, ("EMG", 8), ("grip", 2)), EdfBuilder.Build(true, 3, -1, ("EMG", 8)), annotated, broken];
    }

    public static IEnumerable<byte[]> Tables() =>
    [
        Written("a.csv"),
        .. Utf8(
            "time_s,EMG (uV),\"grip\",note\n0,1.5,2,a\n0.001,-2,3,\n0.002,1e3,4,b\n",
            "Left arm\n" + ExportBuilder.Rows(20, n => $"{n} {2 * n}0 -1,{n}"),
            "sep=\t\n# rate: 500 Hz\nsample\tEMG 1\tAcc X\tforce\n\tmV\tg\tN\n"
                + ExportBuilder.Rows(12, n => $"{n}\t{n % 5}\t0.5\t{n / 4}"),
            "t (ms),emg,t (ms),force\n" + ExportBuilder.Rows(30, n => $"{n + (n / 20 * 5)},{n % 7},{(n < 6 ? $"{5 * n},{n}" : ",")}"),
            "clock,emg\n" + ExportBuilder.Rows(20, n => $"23:59:59.{900 + (n / 4 * 8)},{(n == 9 ? "NaN" : n % 3)}")),
        Encoding.Unicode.GetBytes(
            "time;EMG;grip\n" + ExportBuilder.Rows(12, n => $"2024-01-02T03:04:05.{n + 10}Z;{(n % 3 > 0 ? "1,5;" : ";2")}")),
    ];

    public static IEnumerable<byte[]> Exports() => Utf8(
        ExportBuilder.OpenBci(), ExportBuilder.OldOpenBci, ExportBuilder.BrainFlow(rateHz: 5, rows: 10), ExportBuilder.Discover,
        ExportBuilder.EmgWorks, ExportBuilder.OpenSignals());

    public static IEnumerable<byte[]> Mat() =>
    [
        new MatBuilder().Workspace(), new MatBuilder(bigEndian: true).Workspace(), new MatBuilder().Ninapro(),
        new MatBuilder().BioPatRec(["Open Hand", "Close Hand + Agree"]),
    ];

    public static IEnumerable<byte[]> Hdf5()
    {
        using var scratch = new Scratch();
        try
        {
            Python.Run(H5py, scratch.Folder);
        }
        catch (AssertInconclusiveException)
        {
            Console.Error.WriteLine("Without Python and h5py, no seed has HDF5's older structures.");
        }

        IEnumerable<byte[]> written = Directory.GetFiles(scratch.Folder).Select(File.ReadAllBytes);
        return [HdfBuilder.Version73(), HdfBuilder.OpenSignals(0, 1, 2, 3), .. written];
    }

    private static IEnumerable<byte[]> Utf8(params string[] texts) => texts.Select(Encoding.UTF8.GetBytes);

    private static byte[] Written(string name)
    {
        using var scratch = new Scratch();
        float[] samples = [.. MatBuilder.Wave(24).Select(value => (float)value)];
        var recording = new Recording(name, [new("EMG", SignalRole.Emg, "uV", 8, samples), new("grip", SignalRole.Target, "N", 8, samples)])
        {
            Annotations = [new Annotation(0.5, 0.25, Annotation.Gap)],
            Origin = new RecordingOrigin("rig", "Ads1299"),
        };
        RecordingWriter.Write(recording, scratch[name]);
        return File.ReadAllBytes(scratch[name]);
    }
}

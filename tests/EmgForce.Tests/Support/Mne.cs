using System.Runtime.InteropServices;
using EmgForce.Recordings;

namespace EmgForce.Tests.Support;

internal static class Mne
{
    private const string Script = """
        import sys, warnings, numpy, mne
        sys.stdout.reconfigure(encoding='utf-8')
        warnings.filterwarnings('error', category=RuntimeWarning)
        raw = mne.io.read_raw_bdf(sys.argv[1], preload=True, verbose='warning')
        assert raw.ch_names == sys.argv[3:], raw.ch_names
        ours = numpy.fromfile(sys.argv[2], numpy.float32).reshape(len(raw.ch_names), -1)
        theirs = raw.get_data() * [[1e6 if name.startswith('EMG') else 1] for name in raw.ch_names]
        numpy.testing.assert_allclose(theirs, ours, rtol=1e-7, atol=1e-9)
        print('|'.join(f"{a['onset']} {a['duration']} {a['description']}" for a in raw.annotations))
        """;

    /// <summary>Checks that MNE reads every value of a BDF file as we do, without a warning. Returns its annotations.</summary>
    public static string AgreesOn(string path)
    {
        IReadOnlyList<Signal> signals = RecordingReader.Read(path).Signals;
        File.WriteAllBytes(path + ".f32", MemoryMarshal.AsBytes<float>([.. signals.SelectMany(signal => signal.Samples)]));
        return Python.Run(Script, [path, path + ".f32", .. signals.Select(signal => signal.Label)]).Trim();
    }
}

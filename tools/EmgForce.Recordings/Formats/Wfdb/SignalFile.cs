namespace EmgForce.Recordings.Formats.Wfdb;

/// <summary>A file of frames, each holding one or more samples of every signal that names the file.</summary>
internal sealed class SignalFile
{
    private const int DefaultGain = 200;
    private const int GroupsPerBlock = 1 << 14;

    private readonly string _path;
    private readonly IReadOnlyList<WfdbSignal> _signals;
    private readonly SampleCoding _coding;
    private readonly int _frameSamples;

    /// <summary>Measures the file, so that nothing is allocated on the header's word alone.</summary>
    public SignalFile(string headerPath, IReadOnlyList<WfdbSignal> signals, long statedFrames)
    {
        _path = Path.Join(Path.GetDirectoryName(headerPath), signals[0].File);
        _signals = signals;
        _coding = signals[0].Coding!;
        _frameSamples = signals.Sum(signal => signal.PerFrame);
        if (signals.Any(signal => signal.Coding != _coding))
        {
            throw new InputException($"{headerPath} gives {Name} more than one signal format. Copy the header again.");
        }

        if (!File.Exists(_path))
        {
            throw new InputException($"{headerPath} is a WFDB header, and its samples are in {Name}. Put that file beside it.");
        }

        using FileStream stream = Open(headerPath);
        long held = _coding.SamplesIn(Math.Max(0, stream.Length - signals[0].OffsetBytes)) / _frameSamples;
        Frames = statedFrames > 0 ? Math.Min(statedFrames, held) : held;
        if (Frames <= signals.Max(signal => signal.SkewFrames))
        {
            throw new InputException($"{headerPath} has no samples, because {Name} is cut off. Copy it again.");
        }
    }

    public string Name => _signals[0].File;

    public long Frames { get; }

    public long Samples => Frames * _frameSamples;

    /// <summary>Each signal in its unit, with NaN for invalid samples, and the low 16 bits of the sum of its codes.</summary>
    public (float[] Samples, ushort Checksum)[] Read(string headerPath)
    {
        Decoder[] decoders = [.. _signals.Select(signal => new Decoder(signal, (int)Frames))];
        byte[] bytes = new byte[GroupsPerBlock * _coding.GroupBytes];
        int[] codes = new int[GroupsPerBlock * _coding.GroupSamples];
        using FileStream stream = Open(headerPath);
        stream.Position = _signals[0].OffsetBytes;
        int current = 0;
        int taken = 0;
        for (long left = Samples; left > 0; left -= codes.Length)
        {
            bytes.AsSpan(stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)).Clear();
            _coding.Decode(bytes, codes);
            foreach (int code in codes.AsSpan(0, (int)Math.Min(left, codes.Length)))
            {
                decoders[current].Add(code);
                if (++taken == decoders[current].PerFrame)
                {
                    taken = 0;
                    current = current + 1 == decoders.Length ? 0 : current + 1;
                }
            }
        }

        return [.. decoders.Select(decoder => decoder.Finish())];
    }

    private FileStream Open(string headerPath)
    {
        try
        {
            return InputFile.Open(_path);
        }
        catch (InputException problem)
        {
            throw new InputException($"The samples of {headerPath} cannot be read: {problem.Message}", problem);
        }
    }

    private sealed class Decoder(WfdbSignal signal, int frames)
    {
        private readonly float[] _samples = new float[frames * signal.PerFrame];
        private readonly double _gain = signal.Gain == 0 ? DefaultGain : signal.Gain;
        private readonly int? _invalid = signal.Coding!.InvalidCode;
        private readonly bool _differences = signal.Coding.HoldsDifferences;
        private long _level = signal.FirstCode;
        private long _sum;

        // A skewed signal's first frames come before the record starts.
        private int _next = -signal.SkewFrames * signal.PerFrame;

        public int PerFrame { get; } = signal.PerFrame;

        public void Add(int code)
        {
            _level = _differences ? _level + code : code;
            _sum += _level;
            if (_next++ >= 0)
            {
                float value = (float)((_level - signal.Baseline) / _gain);
                _samples[_next - 1] = code == _invalid || !float.IsFinite(value) ? float.NaN : value;
            }
        }

        public (float[] Samples, ushort Checksum) Finish()
        {
            _samples.AsSpan(_next).Fill(float.NaN);
            return (_samples, (ushort)_sum);
        }
    }
}

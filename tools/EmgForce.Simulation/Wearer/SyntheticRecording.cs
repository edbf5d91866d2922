using EmgForce.Recordings;

namespace EmgForce.Simulation.Wearer;

internal static class SyntheticRecording
{
    private const int TargetRateHz = 100;
    private const int ImuRateHz = 100;

    /// <summary>Records a synthetic wearer who follows a script, with the script's intent as the targets.</summary>
    /// <remarks>Where the arm moves, the recording also has the nine signals of an IMU.</remarks>
    public static Recording Make(CueScript script, int seed, int rateHz = 1000, WearerSettings? settings = null)
    {
        SyntheticWearer wearer = new(seed, rateHz, settings);
        int frames = (int)Math.Round(script.Seconds * rateHz);
        Signal[] emg =
        [
            .. Enumerable.Range(1, wearer.Channels)
                .Select(number => new Signal($"EMG {number}", SignalRole.Emg, "uV", rateHz, new float[frames])),
        ];
        Span<double> volts = stackalloc double[wearer.Channels];
        Signal[] imu = settings is { ArmMoves: true } ? EmptyImu((int)((long)frames * ImuRateHz / rateHz)) : [];
        Span<double> felt = stackalloc double[imu.Length];
        int imuSample = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            wearer.Intent = script.At((double)frame / rateHz);
            wearer.Next(volts);
            for (int channel = 0; channel < emg.Length; channel++)
            {
                emg[channel].Samples[frame] = (float)(volts[channel] * 1e6);
            }

            if (imu.Length > 0 && imuSample < imu[0].Samples.Length && (long)imuSample * rateHz < (frame + 1L) * ImuRateHz)
            {
                wearer.Motion.Read(felt);
                for (int axis = 0; axis < imu.Length; axis++)
                {
                    imu[axis].Samples[imuSample] = (float)felt[axis];
                }

                imuSample++;
            }
        }

        IEnumerable<Signal> targets = Intent.DofNames.Select(
            (name, dof) => new Signal(name, SignalRole.Target, "", TargetRateHz, Target(script, dof)));
        return new Recording($"synthetic wearer (seed {seed})", [.. emg, .. imu, .. targets]);
    }

    private static Signal[] EmptyImu(int samples) =>
    [
        .. new (string Name, string Unit)[] { ("Acc", "g"), ("Gyro", "deg/s"), ("Mag", "gauss") }.SelectMany(
            _ => "XYZ",
            (sensor, axis) => new Signal($"{sensor.Name} {axis}", SignalRole.Imu, sensor.Unit, ImuRateHz, new float[samples])),
    ];

    private static float[] Target(CueScript script, int dof) =>
    [
        .. Enumerable.Range(0, (int)Math.Round(script.Seconds * TargetRateHz))
            .Select(sample => (float)script.At((double)sample / TargetRateHz)[dof]),
    ];
}

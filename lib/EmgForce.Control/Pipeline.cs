using System;
using EmgForce.Control.Commands;
using EmgForce.Devices.Imu;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>
/// A model alone, for a program that has its own converter and motors: samples in, commands out, with the board's arithmetic.
/// It has none of <see cref="Device"/>'s safety states, and does a whole decision in one call.
/// </summary>
public sealed class Pipeline
{
    private const int SampleBytes = 3;
    private const int MostCounts = (1 << 23) - 1;
    private const int MostImuUnits = 1 << 20;

    private readonly Decoder _decoder;
    private readonly CommandChain _stages;
    private readonly ChannelFilter[] _filters;
    private readonly HopSums _sums;
    private readonly byte[] _hop;
    private readonly int[] _imu = new int[ImuReading.Length];
    private int _filled;

    /// <param name="modelFile">What <c>emgforce train</c> wrote.</param>
    /// <exception cref="Binary.BadDataException">The bytes are no model that this release can run.</exception>
    public Pipeline(byte[] modelFile)
    {
        Model model = ModelFile.Read(modelFile);
        SignalPlan signal = model.Signal;
        _decoder = new Decoder(model);
        _stages = CommandChain.For(_decoder);
        _sums = new HopSums(signal.Channels) { AfterGap = true };
        _hop = new byte[signal.HopSamples * signal.Channels * SampleBytes];
        _filters = new ChannelFilter[signal.Channels];
        for (int channel = 0; channel < _filters.Length; channel++)
        {
            _filters[channel] = new ChannelFilter(signal, channel);
        }

        Commands = new int[model.Shaping.Length];
    }

    public int Channels => _filters.Length;

    /// <summary>The rate at which the model expects its samples.</summary>
    public int RateHz => _decoder.Model.Signal.RateHz;

    /// <summary>Per DoF, from -4096 to 4096. All are 0 at rest, while the filters settle, and while the signal is too poor.</summary>
    public int[] Commands { get; }

    /// <summary>Takes one sample of every channel. Returns true when <see cref="Commands"/> are new.</summary>
    /// <param name="counts">In the converter's counts, which saturate at 24 bits.</param>
    /// <param name="imu">Acceleration in mg, rate in 0.1°/s and field in mG, each as x, y and z; or null without an IMU.</param>
    public bool Push(int[] counts, int[]? imu)
    {
        if (counts.Length != _filters.Length || (imu != null && imu.Length != _imu.Length))
        {
            throw new ArgumentException("Give one count for each of the model's channels, and nine IMU values or null.");
        }

        foreach (int count in counts)
        {
            int value = Saturate(count, MostCounts);
            _hop[_filled++] = (byte)(value >> 16);
            _hop[_filled++] = (byte)(value >> 8);
            _hop[_filled++] = (byte)value;
        }

        if (_filled < _hop.Length)
        {
            return false;
        }

        _filled = 0;
        SumHop();
        Decide(imu);
        return true;
    }

    private static int Saturate(int value, int most) => value > most ? most : value < -most ? -most : value;

    private void SumHop()
    {
        for (int channel = 0, at = 0; channel < _filters.Length; channel++, at += SampleBytes)
        {
            if (_sums.AfterGap)
            {
                _filters[channel].Prime(_hop, at);
            }

            _filters[channel].Run(_hop, at, at + _hop.Length, _filters.Length * SampleBytes);
            _filters[channel].EndHop(_sums.Values);
        }
    }

    private void Decide(int[]? imu)
    {
        for (int axis = 0; imu != null && axis < _imu.Length; axis++)
        {
            _imu[axis] = Saturate(imu[axis], MostImuUnits);
        }

        _decoder.Begin(_sums, imu == null ? null : _imu);
        while (!_decoder.Step())
        {
        }

        _sums.AfterGap = false;
        _stages.Run(_decoder.Estimates, Commands);
    }
}

using System;
using EmgForce.Dsp;

namespace EmgForce.Models.Cuff;

/// <summary>
/// An electrode that has moved picks up a muscle more or less strongly than the one before it did. This learns how much, from
/// what is left between the turned shapes and the taught ones. The gains have a mean of 1, so they never change the effort.
/// </summary>
internal sealed class TurnedGains(TaughtShapes taught, RecentShapes recent, ChannelMap map)
{
    /// <summary>It remembers about this many blocks.</summary>
    private const int Blocks = 24;

    /// <summary>One motion teaches for no more blocks on end, or the gains would come to suit it alone.</summary>
    private const int MostRepeats = 10;

    /// <summary>Per channel, the surplus level in sixteenths of the units of <see cref="FixedMath.Log2"/>.</summary>
    private readonly int[] _surplus = new int[taught.Whole[0].Length];
    private int _lastMotion;
    private int _repeats;

    public void Forget() => Array.Clear(_surplus, 0, _surplus.Length);

    /// <summary>Learns from the newest shape, and sets the map's gains.</summary>
    /// <param name="turnSteps">As the map has it.</param>
    /// <param name="motion">The taught shape that it is nearest to.</param>
    /// <param name="length">What its block had before it became a shape.</param>
    public void Learn(int turnSteps, int motion, int length)
    {
        const int Steps = ChannelMap.StepsPerElectrode;
        int[] shape = recent.Shapes[recent.Newest], expected = taught.Whole[motion], surplus = _surplus;
        int count = shape.Length, from = turnSteps / Steps, share = turnSteps % Steps;
        _repeats = motion != _lastMotion ? 0 : _repeats < MostRepeats ? _repeats + 1 : MostRepeats;
        _lastMotion = motion;
        for (int channel = 0; channel < count; channel++, from++)
        {
            // Lengths are below 2^18, so each product is below 2^29.
            int found = length * ((((Steps - share) * shape[from % count]) + (share * shape[(from + 1) % count])) / Steps);
            int left = (found - (taught.Lengths[motion] * expected[channel])) / (Shape.One / 16);
            surplus[channel] += _repeats < MostRepeats ? (left - surplus[channel]) / Blocks : 0;
            map.SetGain(channel, -surplus[channel] / 16);
        }
    }
}

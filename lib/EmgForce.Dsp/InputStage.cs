namespace EmgForce.Dsp;

/// <summary>Turns each hop's sums and IMU reading into a regressor's inputs, in bounded steps.</summary>
internal sealed class InputStage
{
    /// <summary>The leak's time constant, and so the gain of a steady acceleration.</summary>
    public const int GravityHops = 4;

    private readonly InputPlan _plan;
    private readonly FeatureTrack[] _tracks;

    /// <summary>Where there is one, it does the updates, and the tracks only work out the primed state.</summary>
    private readonly FeatureBank? _bank;

    /// <summary>Acceleration, summed with a leak, so that what remains is mostly gravity's direction.</summary>
    private readonly int[] _gravity = new int[3];
    private readonly ChannelMap? _map;

    /// <summary>The hop under way by channel, if that is not by electrode.</summary>
    private HopSums? _mapped;
    private int _next = -1;
    private int _primed;

    public readonly int[] Inputs;
    public readonly SignalMonitor Monitor;

    /// <summary>Hops until the inputs can be trusted.</summary>
    public int HopsToSettle;

    /// <summary>The sources in use that the inputs had to do without, by electrode.</summary>
    public int LostMask;

    /// <summary>The same by the model's channels, which differs while the cuff has moved.</summary>
    public int LostChannels;

    public InputStage(SignalPlan signal, InputPlan plan, IFeatureKernel? kernel = null, ChannelMap? map = null)
    {
        _map = map;
        _plan = plan;
        HopsToSettle = plan.SettleHops;
        Inputs = new int[plan.Count];
        Monitor = new SignalMonitor(signal, plan);
        _tracks = new FeatureTrack[plan.Features.Length];
        for (int index = 0; index < _tracks.Length; index++)
        {
            _tracks[index] = new FeatureTrack(plan.Features[index], signal.Channels, plan.Scaling, index * signal.Channels);
        }

        _bank = kernel == null ? null : new FeatureBank(plan, _tracks, kernel);
    }

    /// <summary>Returns true once the hop is taken in and the inputs are complete.</summary>
    /// <param name="sums">Bad channels' sums are replaced.</param>
    /// <param name="imu">Nine values within ±2^20, or null without a working IMU.</param>
    public bool Step(HopSums sums, int[]? imu)
    {
        if (_next < 0)
        {
            if (sums.AfterGap)
            {
                HopsToSettle = _plan.SettleHops;
                _primed = 0;
            }

            Monitor.Check(sums, ringing: 2 * HopsToSettle > _plan.SettleHops);
            _next = 0;
            return false;
        }

        // The checks are of the electrodes, and all that follows is of the muscles.
        if (_map != null && _map.IsMoved)
        {
            if (_mapped == null)
            {
                _mapped = _map.Apply(sums, mayBlend: Monitor.LostMask == 0);
                return false;
            }

            sums = _mapped;
        }

        // Half-way through settling the filters have stopped ringing, and slow features drop what they saw of it.
        if (_primed < sums.Channels && 2 * HopsToSettle <= _plan.SettleHops)
        {
            foreach (FeatureTrack track in _tracks)
            {
                track.Prime(sums, _primed);
            }

            _primed++;
            if (_primed == sums.Channels)
            {
                _bank?.TakeOver();
            }

            return false;
        }

        if (_bank != null)
        {
            _bank.Update(sums, Inputs);
        }
        else
        {
            _tracks[_next].Update(sums, Inputs);
            _next++;
            if (_next < _tracks.Length)
            {
                return false;
            }
        }

        Finish(imu);
        return true;
    }

    private void Finish(int[]? imu)
    {
        if (imu != null && _plan.ImuInputs > 0)
        {
            TakeMotion(imu);
        }

        int lost = (Monitor.LostMask | (imu == null ? LossPlan.ImuBit : 0)) & _plan.Losses.UsedMask;
        if ((lost | LostMask) != 0)
        {
            LostChannels = _map == null ? lost : _map.ChannelsOf(lost);
            _plan.MarkLost(Inputs, LostChannels);
            LostMask = lost;
        }

        _next = -1;
        _mapped = null;
        if (HopsToSettle > 0)
        {
            HopsToSettle--;
        }
    }

    private void TakeMotion(int[] imu)
    {
        int[] centres = _plan.Scaling.Centres, gains = _plan.Scaling.Gains, gravity = _gravity, inputs = Inputs;
        long high = _plan.Scaling.Limit, low = -high;
        int first = gains.Length - _plan.ImuInputs;
        for (int input = first; input < gains.Length; input++)
        {
            int axis = input - first;
            int reading = imu[axis];
            if (axis < 3)
            {
                int sum = gravity[axis];
                reading += sum - (sum / GravityHops);
                gravity[axis] = reading;
            }

            long value = (((long)reading - centres[input]) * gains[input]) >> InputScaling.GainBits;
            inputs[input] = (int)(value > high ? high : value < low ? low : value);
        }
    }
}

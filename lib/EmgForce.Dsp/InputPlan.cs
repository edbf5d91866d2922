namespace EmgForce.Dsp;

/// <summary>
/// How per-hop sums and the IMU become a regressor's inputs. They are ordered feature by feature and within a feature
/// by channel; then come the IMU's, and then, if any loss is allowed, a flag for each channel and for the IMU.
/// </summary>
internal sealed class InputPlan(
    int settleHops, Feature[] features, int imuInputs, InputScaling scaling, ChannelLimits[] limits, LossPlan losses)
{
    /// <summary>A raised flag, as an input.</summary>
    public const int FlagValue = 512;

    /// <summary>How many hops the filters and features need after a start.</summary>
    public readonly int SettleHops = settleHops;
    public readonly Feature[] Features = features;

    /// <summary>How many of the IMU's nine values it takes: 0, 6 or 9.</summary>
    public readonly int ImuInputs = imuInputs;

    /// <summary>For all inputs but the flags.</summary>
    public readonly InputScaling Scaling = scaling;
    public readonly ChannelLimits[] Limits = limits;
    public readonly LossPlan Losses = losses;

    public readonly int Count = scaling.Gains.Length + (losses.SpareMask == 0 ? 0 : limits.Length + (imuInputs > 0 ? 1 : 0));

    /// <summary>Sets the inputs of each lost source to their mean, and raises its flag.</summary>
    public void MarkLost(int[] inputs, int lostMask)
    {
        int channels = Limits.Length, firstFlag = Scaling.Gains.Length, firstImu = firstFlag - ImuInputs;
        for (int source = 0; source <= channels; source++)
        {
            bool isImu = source == channels;
            bool lost = (lostMask & (isImu ? LossPlan.ImuBit : 1 << source)) != 0;
            if (firstFlag + source < Count)
            {
                inputs[firstFlag + source] = lost ? FlagValue : 0;
            }

            for (int at = isImu ? firstImu : source; lost && at < (isImu ? firstFlag : firstImu); at += isImu ? 1 : channels)
            {
                inputs[at] = 0;
            }
        }
    }
}

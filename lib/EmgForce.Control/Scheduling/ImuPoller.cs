using EmgForce.Devices.Imu;

namespace EmgForce.Control.Scheduling;

/// <summary>Reads the IMU once a hop, without letting a stuck bus stall an armed limb twice.</summary>
/// <param name="imu">The driver.</param>
/// <param name="status">For whether the limb is armed.</param>
/// <param name="wholeReads">Where no frame waits on the loop, a further step would cost more than a bus call.</param>
internal sealed class ImuPoller(IImu imu, DeviceStatus status, bool wholeReads)
{
    private bool _blocks;

    /// <summary>The newest reading, or null without a working IMU.</summary>
    public int[]? Reading;

    /// <summary>A read has failed. Two long hops would be too slow to find a loss, so it is tried again at the next tick.</summary>
    public bool InDoubt;

    /// <summary>A stuck I2C bus blocks for a second. After one such stall, looking for the IMU waits until the limb is disarmed.</summary>
    public void NoteStall() => _blocks = imu.HasBlocked;

    /// <summary>Returns true while more steps are due.</summary>
    public bool Step(long nowUs)
    {
        if (!(_blocks && status.IsArmed && imu.State == ImuState.Missing))
        {
            while (imu.Step(nowUs))
            {
                if (!wholeReads)
                {
                    return true;
                }
            }
        }

        InDoubt = imu.MissedOne;
        Reading = imu.State == ImuState.Running ? imu.Reading : null;
        return false;
    }
}

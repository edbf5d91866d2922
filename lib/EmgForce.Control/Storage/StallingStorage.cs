using EmgForce.Devices.Buses;

namespace EmgForce.Control.Storage;

/// <summary>
/// Flash, with the limb served before and after each call: an Ability Hand gives up after 300 ms without a frame. The
/// frames that a call costs are excused.
/// </summary>
internal sealed class StallingStorage(IStorage flash, Device device) : IStorage
{
    public byte[]? Read(string name)
    {
        long startUs = ServeLimb();
        byte[]? file = flash.Read(name);
        Recover(startUs);
        return file;
    }

    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        long startUs = ServeLimb();
        bool written = flash.Write(name, bytes, offset, count, append);
        Recover(startUs);
        return written;
    }

    private void Recover(long startUs)
    {
        device.Watch.ExcuseStall(startUs, device.Parts.Clock.NowUs());
        ServeLimb();
    }

    /// <summary>Returns the time afterwards.</summary>
    private long ServeLimb()
    {
        IClock clock = device.Parts.Clock;
        while (device.Limb.Step(clock.NowUs()))
        {
        }

        return clock.NowUs();
    }
}

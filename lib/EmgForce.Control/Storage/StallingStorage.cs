using EmgForce.Binary;
using EmgForce.Devices.Buses;

namespace EmgForce.Control.Storage;

/// <summary>
/// Flash, with the limb served before and after each call, and while a model is parsed or written:
/// an Ability Hand gives up after 300 ms without a frame. The EMG frames that a call costs are excused.
/// </summary>
internal sealed class StallingStorage(IStorage flash, Device device) : IStorage, IKeepAlive
{
    private readonly IClock _clock = device.Parts.Clock;

    public byte[]? Read(string name)
    {
        Serve();
        long startUs = _clock.NowUs();
        byte[]? file = flash.Read(name);
        Recover(startUs);
        return file;
    }

    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        Serve();
        long startUs = _clock.NowUs();
        bool written = flash.Write(name, bytes, offset, count, append);
        Recover(startUs);
        return written;
    }

    public void Serve()
    {
        while (device.Limb.Step(_clock.NowUs()))
        {
        }
    }

    private void Recover(long startUs)
    {
        device.Watch.ExcuseStall(startUs, _clock.NowUs());
        Serve();
    }
}

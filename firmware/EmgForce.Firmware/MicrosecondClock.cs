using EmgForce.Devices.Buses;
using nanoFramework.Hardware.Esp32;

namespace EmgForce.Esp32;

internal sealed class MicrosecondClock : IClock
{
    // The interpreter keeps a value unsigned through a cast, until it is stored. The compiler would optimise a local away.
    private long _signedUs;

    public long NowUs()
    {
        _signedUs = (long)HighResTimer.GetCurrent();
        return _signedUs;
    }
}

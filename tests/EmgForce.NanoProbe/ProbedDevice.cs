using EmgForce.Control;

namespace EmgForce.NanoProbe;

public delegate void LineWriter(string line);

/// <summary>Prints a line for each of a device's decisions. Recorder and playback both look whenever the clock is read.</summary>
public sealed class ProbedDevice(DeviceStatus status, LineWriter print)
{
    private int _decisions;

    public void Look()
    {
        if (status.Decisions != _decisions)
        {
            _decisions = status.Decisions;
            print("decision " + status.LastSample + " state " + (int)status.State + " faults " + status.Faults
                + " levels" + Text.Of(status.Levels)
                + " estimates" + Text.Of(status.Estimates) + " commands" + Text.Of(status.Commands));
        }
    }
}

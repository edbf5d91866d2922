using EmgForce.Dsp;
using EmgForce.Link;
using EmgForce.Models;

namespace EmgForce.Control.Linking;

/// <summary>Writes the device's status into a frame, in steps.</summary>
internal sealed class StatusWriter(Device device)
{
    public const int MaxBytes = 23 + (4 * Model.MaxDofs) + (5 * SignalPlan.MaxChannels);

    private const int LevelsPerStep = 8;

    private readonly DeviceStatus _status = device.Status;
    private int _channels;
    private int _nextLevel;

    /// <summary>The fields that follow the levels, taken at the same moment as those before them.</summary>
    private int _tail;
    private int _cuff;

    /// <summary>Writes the next part. True once the status is whole, after which the next call begins another.</summary>
    public bool Continue(MessageWriter frame)
    {
        if (_channels == 0)
        {
            WriteAllButLevels(frame);
            return false;
        }

        // A step that writes little leaves the caller time to send.
        if (_nextLevel == _channels)
        {
            frame.WriteInt32(_tail);
            if (_cuff != 0)
            {
                frame.WriteInt32(_cuff);
            }

            _channels = 0;
            return true;
        }

        long[] levels = _status.Levels;
        int end = _nextLevel + LevelsPerStep < _channels ? _nextLevel + LevelsPerStep : _channels;
        for (int channel = _nextLevel; channel < end; channel++)
        {
            frame.WriteInt32(levels[channel] < int.MaxValue ? (int)levels[channel] : int.MaxValue);
        }

        _nextLevel = end;
        return false;
    }

    // Neighbouring fields share a write, which costs less than one each.
    private void WriteAllButLevels(MessageWriter frame)
    {
        DeviceStatus status = _status;
        Model model = device.Running;
        int outputs = model.Shaping.Length;
        int flags = (status.Stopped ? 1 : 0) | (status.BatteryLow ? 2 : 0) | ((int)status.Recalibration << 2) | ((int)status.Outcome << 5);
        int stop = (int)status.Stop | (status.OnTrial ? 4 : 0) | (status.LatchesUnsaved ? 8 : 0);
        _tail = (int)status.Hold | ((int)status.Driver << 8) | (status.StopCount << 16) | (stop << 24);
        _cuff = status.Cuff == null ? 0 : status.Cuff.Report;
        _channels = model.Signal.Channels;
        _nextLevel = 0;
        frame.WriteInt32(status.LastSample);
        frame.WriteInt32((int)status.State | (flags << 8) | (status.BatteryMv << 16));
        frame.WriteInt32(status.Faults | (status.LatchedFaults << 16));
        frame.WriteByte((int)device.Limb.Health);
        frame.WriteInt16(outputs | (_channels << 8));
        frame.WriteInt16s(status.Estimates, outputs);
        frame.WriteInt16s(status.Commands, outputs);
        frame.WriteBytes(status.Conditions, 0, _channels);
    }
}

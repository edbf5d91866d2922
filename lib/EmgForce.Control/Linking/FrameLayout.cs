using System;
using EmgForce.Devices.Ads1299;
using EmgForce.Models;

namespace EmgForce.Control.Linking;

/// <summary>
/// Tells a client where the samples lie in the frames that the bus delivers, so that the board need not unpack them.
/// </summary>
internal sealed class FrameLayout(Device device)
{
    public const int Bytes = 7;
    public const int FrameBytesAt = 3;

    private const int WordBytes = 3;

    private readonly Ads1299Driver _frontEnd = device.FrontEnd;
    private readonly byte[] _fields = new byte[Bytes];
    private Model? _described;

    /// <summary>All zeros unless the front end is running.</summary>
    public byte[] Current()
    {
        if (_frontEnd.State != FrontEndState.Running)
        {
            Array.Clear(_fields, 0, Bytes);
        }
        else if (_described != device.Running || _fields[FrameBytesAt] != _frontEnd.FrameBytes)
        {
            Describe(device.Running);
        }

        return _fields;
    }

    private void Describe(Model running)
    {
        _described = running;
        int channels = _frontEnd.Channels;
        int first = _frontEnd.SampleOffset(0);

        // A chip has 4, 6 or 8 channels, and the second one's status word breaks the run of samples.
        int split = 4;
        while (split < channels && _frontEnd.SampleOffset(split) == first + (WordBytes * split))
        {
            split += 2;
        }

        _fields[0] = (byte)running.Signal.RateHz;
        _fields[1] = (byte)(running.Signal.RateHz >> 8);
        _fields[2] = (byte)channels;
        _fields[FrameBytesAt] = (byte)_frontEnd.FrameBytes;
        _fields[4] = (byte)first;
        _fields[5] = (byte)(split < channels ? split : channels);
        _fields[6] = (byte)(split < channels ? _frontEnd.SampleOffset(split) : 0);
    }
}

using System;

namespace EmgForce.Control.Sampling;

/// <summary>Frames as the bus delivered them, grouped in hops that wait to be filtered.</summary>
internal sealed class FrameRing(int hopSamples, int mostFrameBytes)
{
    public const int Hops = 3;

    private readonly int[] _firstSamples = new int[Hops];
    private readonly bool[] _afterGap = new bool[Hops];
    private int _hopBytes = 1;
    private int _oldest;
    private int _newest;
    private bool _gap = true;

    public readonly byte[] Frames = new byte[Hops * hopSamples * mostFrameBytes];
    public int FrameBytes = 1;

    /// <summary>Where the next frame goes, and where the hop that it belongs to ends.</summary>
    public int WriteAt;
    public int HopEnd = 1;
    public int OldestAt;

    /// <summary>The index of the first sample of the hop being written. It wraps.</summary>
    public int FirstSample;

    public int OldestFirstSample => _firstSamples[_oldest];

    public bool OldestIsAfterGap => _afterGap[_oldest];

    public int PreviousAt => (WriteAt == 0 ? Hops * _hopBytes : WriteAt) - FrameBytes;

    public int NextSample => FirstSample + ((WriteAt - HopEnd + _hopBytes) / FrameBytes);

    public bool IsAfterGap => _gap;

    /// <summary>Whether there is a frame since the last gap, to stand in for a lost one.</summary>
    public bool HasPrevious => !_gap || WriteAt > HopEnd - _hopBytes;

    /// <summary>Empties the ring for frames of this size, which is known only once the chips have answered.</summary>
    public void Resize(int frameBytes)
    {
        FrameBytes = frameBytes;
        HopEnd = _hopBytes = hopSamples * frameBytes;
        WriteAt = OldestAt = _oldest = _newest = 0;
    }

    /// <summary>Repeats the previous frame, and marks the copy by clearing the byte at <paramref name="statusAt"/>.</summary>
    public void Repeat(int statusAt)
    {
        Array.Copy(Frames, PreviousAt, Frames, WriteAt, FrameBytes);
        Frames[WriteAt + statusAt] = 0;
    }

    /// <summary>Queues the hop just filled. The caller sees to it that one slot stays free.</summary>
    public void CloseHop()
    {
        _firstSamples[_newest] = FirstSample;
        _afterGap[_newest] = _gap;
        _gap = false;
        FirstSample += hopSamples;
        _newest = (_newest + 1) % Hops;
        WriteAt = _newest * _hopBytes;
        HopEnd = WriteAt + _hopBytes;
    }

    /// <summary>Drops the hop being written, and leaves room in the index for it and for further missed frames.</summary>
    public void Skip(int missed)
    {
        int start = HopEnd - _hopBytes;
        FirstSample += ((WriteAt - start) / FrameBytes) + missed;
        WriteAt = start;
        _gap = true;
    }

    public void ReleaseOldest()
    {
        _oldest = (_oldest + 1) % Hops;
        OldestAt = _oldest * _hopBytes;
    }
}

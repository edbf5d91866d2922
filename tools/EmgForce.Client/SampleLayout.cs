using EmgForce.Binary;
using EmgForce.Devices.Ads1299;

namespace EmgForce.Client;

/// <summary>Where the samples lie in a frame as the bus delivers it. Each chip's samples follow its status word.</summary>
/// <param name="FirstAt">The offset of the first chip's first sample.</param>
/// <param name="FirstChannels">How many channels are on the first chip.</param>
/// <param name="SecondAt">The offset of the second chip's first sample, if it has any.</param>
internal sealed record SampleLayout(int RateHz, int Channels, int FrameBytes, int FirstAt, int FirstChannels, int SecondAt)
{
    private const int WordBytes = 3;

    /// <summary>Null for the layout of a front end that is not running.</summary>
    internal static SampleLayout? Read(ByteReader reader)
    {
        var layout = new SampleLayout(
            reader.ReadUInt16(), reader.ReadByte(), reader.ReadByte(), reader.ReadByte(), reader.ReadByte(), reader.ReadByte());
        bool fits = layout.RateHz > 0 && layout.FirstChannels <= layout.Channels
            && layout.Holds(layout.FirstAt, layout.FirstChannels)
            && (layout.FirstChannels == layout.Channels || layout.Holds(layout.SecondAt, layout.Channels - layout.FirstChannels));
        BadDataException.Require(fits || layout.Channels == 0, "its samples lie outside their frame");
        return layout.Channels == 0 ? null : layout;
    }

    internal int Count(ReadOnlySpan<byte> frame, int channel)
    {
        int at = channel < FirstChannels ? FirstAt + (WordBytes * channel) : SecondAt + (WordBytes * (channel - FirstChannels));
        return ((sbyte)frame[at] << 16) | (frame[at + 1] << 8) | frame[at + 2];
    }

    internal bool IsBridged(ReadOnlySpan<byte> frame) => frame[FirstAt - WordBytes] == 0;

    internal int LeadOff(byte[] frame) => ChipLeadOff(frame, FirstAt, FirstChannels)
        | (Channels > FirstChannels ? ChipLeadOff(frame, SecondAt, Channels - FirstChannels) << FirstChannels : 0);

    private static int ChipLeadOff(byte[] frame, int samplesAt, int channels) =>
        Ads1299Driver.LeadOffBits(frame, samplesAt - WordBytes) & ((1 << channels) - 1);

    private bool Holds(int at, int channels) =>
        at >= WordBytes && channels is > 0 and <= 8 && at + (WordBytes * channels) <= FrameBytes;
}

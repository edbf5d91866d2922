using EmgForce.Binary;
using EmgForce.Dsp;

namespace EmgForce.Models;

/// <summary>The part of a model file that describes filters and features.</summary>
internal static class SignalFields
{
    private const int MinHopMs = 10;
    private const int MaxHopMs = 100;

    public static SignalPlan ReadPlan(ByteReader reader)
    {
        int rateHz = reader.ReadUInt16();
        int hopSamples = reader.ReadByte();
        int sumMask = reader.ReadByte();
        BadDataException.Require(rateHz is 250 or 500 or 1000 or 2000, "its sample rate is not one that a board offers");
        bool hopInRange = 1000 * hopSamples >= MinHopMs * rateHz && 1000 * hopSamples <= MaxHopMs * rateHz;
        BadDataException.Require(hopInRange, "its hop is out of range");

        var sections = new FilterSection[reader.ReadByte()];
        for (int index = 0; index < sections.Length; index++)
        {
            sections[index] = ReadSection(reader, index == 0 ? SectionKind.Difference : SectionKind.LowPass);
        }

        BadDataException.Require(
            sections.Length is >= 2 and <= SignalPlan.MaxSections
                && sections[0].Kind is SectionKind.HighPass or SectionKind.Difference && sections[1].Kind == SectionKind.Notch,
            "its filter is not a high-pass, a notch and up to eight more sections");

        int[] thresholds = reader.ReadInt32s(reader.ReadByte());
        bool channelsInRange = thresholds.Length is >= 1 and <= SignalPlan.MaxChannels;
        BadDataException.Require(channelsInRange, "its number of channels is out of range");
        return new SignalPlan(rateHz, hopSamples, sections, thresholds, sumMask);
    }

    public static void WritePlan(ByteWriter writer, SignalPlan plan)
    {
        writer.WriteInt16(plan.RateHz);
        writer.WriteByte(plan.HopSamples);
        writer.WriteByte(plan.SumMask);
        writer.WriteByte(plan.Sections.Length);
        foreach (FilterSection section in plan.Sections)
        {
            WriteSection(writer, section);
        }

        writer.WriteByte(plan.Channels);
        writer.WriteInt32s(plan.Thresholds);
    }

    public static Feature[] ReadFeatures(ByteReader reader, SignalPlan plan)
    {
        var features = new Feature[reader.ReadByte()];
        BadDataException.Require(features.Length > 0, "it has no features");
        for (int index = 0; index < features.Length; index++)
        {
            var sum = (SumKind)reader.ReadByte();
            var scale = (TimeScale)reader.ReadByte();
            int hops = reader.ReadByte();
            var transform = (Transform)reader.ReadByte();
            bool known = sum <= SumKind.Turns && scale <= TimeScale.LowPass && transform <= Transform.Log;
            BadDataException.Require(known, "a feature is newer than this release");
            BadDataException.Require(hops > 0 && plan.Needs(sum), "a feature has nothing to work on");
            BadDataException.Require(scale != TimeScale.LowPass || sum != SumKind.Squares, "a feature could overflow");
            features[index] = new Feature(sum, scale, hops, transform, scale == TimeScale.LowPass ? ReadSection(reader) : null);
            BadDataException.Require(
                features[index].Smoother is null or { Kind: SectionKind.LowPass }, "a feature's filter is no low-pass");
        }

        return features;
    }

    public static void WriteFeatures(ByteWriter writer, Feature[] features)
    {
        writer.WriteByte(features.Length);
        foreach (Feature feature in features)
        {
            writer.WriteByte((int)feature.Sum);
            writer.WriteByte((int)feature.Scale);
            writer.WriteByte(feature.Hops);
            writer.WriteByte((int)feature.Transform);
            if (feature.Smoother != null)
            {
                WriteSection(writer, feature.Smoother);
            }
        }
    }

    private static FilterSection ReadSection(ByteReader reader, SectionKind lastKind = SectionKind.LowPass)
    {
        var section = new FilterSection((SectionKind)reader.ReadByte(), reader.ReadInt32(), reader.ReadInt32());
        BadDataException.Require(section.Kind <= lastKind && section.IsBounded(), "a filter is unstable");
        return section;
    }

    private static void WriteSection(ByteWriter writer, FilterSection section)
    {
        writer.WriteByte((int)section.Kind);
        writer.WriteInt32(section.A1);
        writer.WriteInt32(section.A2);
    }
}

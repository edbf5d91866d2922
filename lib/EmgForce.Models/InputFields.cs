using EmgForce.Binary;
using EmgForce.Dsp;

namespace EmgForce.Models;

/// <summary>The part of a model file that says how sums become the regressor's inputs.</summary>
internal static class InputFields
{
    public static InputPlan Read(ByteReader reader, SignalPlan signal)
    {
        int settleHops = reader.ReadByte();
        BadDataException.Require(settleHops >= 2, "it leaves the filters no time to settle");
        Feature[] features = SignalFields.ReadFeatures(reader, signal);
        int imuInputs = reader.ReadByte();
        BadDataException.Require(imuInputs is 0 or 6 or 9, "its number of IMU inputs is not 0, 6 or 9");

        int scaled = (features.Length * signal.Channels) + imuInputs;
        var scaling = new InputScaling(reader.ReadInt32s(scaled), reader.ReadInt32s(scaled), reader.ReadUInt16());
        BadDataException.Require(scaling.Limit <= DenseLayer.InputLimit, "its input limit is too large");

        var limits = new ChannelLimits[signal.Channels];
        for (int channel = 0; channel < limits.Length; channel++)
        {
            limits[channel] = new ChannelLimits
            {
                FlatLength = reader.ReadInt32(),
                QuietLength = reader.ReadInt32(),
                MaxLength = reader.ReadInt32(),
                MaxSwing = reader.ReadInt32(),
                MaxHum = reader.ReadInt32(),
                MaxStill = reader.ReadUInt16(),
                MaxHumShare = reader.ReadByte(),
            };
        }

        var losses = new LossPlan(reader.ReadInt32(), reader.ReadInt32(), reader.ReadByte());
        var plan = new InputPlan(settleHops, features, imuInputs, scaling, limits, losses);
        BadDataException.Require(plan.Count <= DenseLayer.MaxColumns, "it has too many inputs");
        return plan;
    }

    public static void Write(ByteWriter writer, InputPlan plan)
    {
        writer.WriteByte(plan.SettleHops);
        SignalFields.WriteFeatures(writer, plan.Features);
        writer.WriteByte(plan.ImuInputs);
        writer.WriteInt32s(plan.Scaling.Centres);
        writer.WriteInt32s(plan.Scaling.Gains);
        writer.WriteInt16(plan.Scaling.Limit);
        foreach (ChannelLimits limits in plan.Limits)
        {
            writer.WriteInt32s([limits.FlatLength, limits.QuietLength, limits.MaxLength, limits.MaxSwing, limits.MaxHum]);
            writer.WriteInt16(limits.MaxStill);
            writer.WriteByte(limits.MaxHumShare);
        }

        writer.WriteInt32(plan.Losses.UsedMask);
        writer.WriteInt32(plan.Losses.SpareMask);
        writer.WriteByte(plan.Losses.MostLost);
    }
}

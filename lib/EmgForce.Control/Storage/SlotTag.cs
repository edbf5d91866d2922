using EmgForce.Binary;

namespace EmgForce.Control.Storage;

/// <summary>The small file that vouches for a model slot. Writing it is the one step that switches models.</summary>
internal sealed class SlotTag(int size, int id, int limbId, ModelNeeds needs)
{
    public readonly int Size = size;
    public readonly int Id = id;

    /// <summary>A checksum of the limb's DoF names, without which the DoF map could come to mean other joints.</summary>
    public readonly int LimbId = limbId;
    public readonly ModelNeeds Needs = needs;

    /// <summary>The slot with the higher one is active.</summary>
    public int Generation;

    public ModelOrigin Origin;

    private static Envelope Envelope => new("EMGS", 1, "slot tag");

    /// <summary>Null unless the file is a whole tag.</summary>
    public static SlotTag? Read(byte[]? file)
    {
        if (file == null || file.Length == 0)
        {
            return null;
        }

        try
        {
            ByteReader reader = Envelope.Unwrap(file);
            return new SlotTag(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), ModelNeeds.Read(reader))
            {
                Generation = reader.ReadInt32(),
                Origin = (ModelOrigin)reader.ReadByte(),
            };
        }
        catch (BadDataException)
        {
            return null;
        }
    }

    public byte[] ToBytes()
    {
        var writer = new ByteWriter();
        writer.WriteInt32(Size);
        writer.WriteInt32(Id);
        writer.WriteInt32(LimbId);
        Needs.Write(writer);
        writer.WriteInt32(Generation);
        writer.WriteByte((int)Origin);
        return Envelope.Wrap(writer);
    }
}

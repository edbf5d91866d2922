using EmgForce.Binary;
using EmgForce.Link;
using EmgForce.Models;

namespace EmgForce.Control.Storage;

/// <summary>What a model asks of a board. It goes ahead of the file, so that a refusal costs no slot.</summary>
internal sealed class ModelNeeds
{
    public int Channels;
    public int RateHz;
    public int ImuInputs;
    public int Amplifier;

    /// <summary>For each output, the limb's DoF that it drives, or -1.</summary>
    public int[] LimbDofs = new int[0];

    public static ModelNeeds Of(Model model, int[] limbDofs) => new()
    {
        Channels = model.Signal.Channels,
        RateHz = model.Signal.RateHz,
        ImuInputs = model.Inputs.ImuInputs,
        Amplifier = model.Amplifier,
        LimbDofs = limbDofs,
    };

    /// <exception cref="BadDataException">The fields are cut off.</exception>
    public static ModelNeeds Read(ByteReader reader)
    {
        var needs = new ModelNeeds
        {
            Channels = reader.ReadByte(),
            RateHz = reader.ReadUInt16(),
            ImuInputs = reader.ReadByte(),
            Amplifier = reader.ReadByte(),
            LimbDofs = new int[reader.ReadByte()],
        };
        BadDataException.Require(needs.LimbDofs.Length <= Model.MaxDofs, "it has too many outputs");
        for (int output = 0; output < needs.LimbDofs.Length; output++)
        {
            int dof = reader.ReadByte();
            needs.LimbDofs[output] = dof == Protocol.None ? -1 : dof;
        }

        return needs;
    }

    public void Write(ByteWriter writer)
    {
        writer.WriteByte(Channels);
        writer.WriteInt16(RateHz);
        writer.WriteByte(ImuInputs);
        writer.WriteByte(Amplifier);
        writer.WriteByte(LimbDofs.Length);
        foreach (int dof in LimbDofs)
        {
            writer.WriteByte(dof);
        }
    }

    internal bool Describes(Model model) =>
        Channels == model.Signal.Channels && RateHz == model.Signal.RateHz && ImuInputs == model.Inputs.ImuInputs
        && Amplifier == model.Amplifier && LimbDofs.Length == model.Shaping.Length;
}

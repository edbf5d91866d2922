using EmgForce.Binary;
using EmgForce.Dsp;
using EmgForce.Models.Cuff;

namespace EmgForce.Models;

/// <summary>
/// The stored form of a <see cref="Model"/>; docs/reference/model-file.md gives the layout. Reading checks every limit on which
/// the overflow proofs rest, so a model that loads is safe to run.
/// </summary>
internal static class ModelFile
{
    public const int MaxBytes = 256 * 1024;

    private const int IntentSection = 1;
    private const int RingSection = 2;
    private const int OneWaySection = 9;

    public static bool Recognises(byte[] start) => Wrapping(null).Recognises(start);

    /// <exception cref="BadDataException">The bytes are no model that this release can run.</exception>
    public static Model Read(byte[] file, IKeepAlive? keepAlive = null)
    {
        var sections = new Sections();
        ByteReader reader = sections.Unwrap(Wrapping(keepAlive), file);
        SignalPlan signal = SignalFields.ReadPlan(reader);
        int amplifier = reader.ReadByte();
        InputPlan inputs = InputFields.Read(reader, signal);
        Regressor regressor = ReadRegressor(reader, inputs);
        int restLevel = reader.ReadUInt16(), dofs = reader.ReadByte(), gates = regressor.OutputCount - dofs;
        BadDataException.Require(dofs is >= 1 and <= Model.MaxDofs, "its number of DoF is out of range");
        BadDataException.Require(gates is 0 or 1 || gates == dofs + 1, "its outputs do not match its DoF");

        var shaping = new DofShaping[dofs];
        ByteReader? oneWay = sections.Find(OneWaySection);
        for (int dof = 0; dof < shaping.Length; dof++)
        {
            shaping[dof] = ReadShaping(reader, oneWay == null ? 0 : oneWay.ReadByte() - 1);
        }

        byte[] description = reader.ReadBytes(reader.ReadUInt16());
        Patterns? patterns = reader.Remaining == 0 ? null : Patterns.Read(reader, inputs);
        reader.RequireEnd();
        var model = new Model(signal, inputs, regressor, shaping, description)
        {
            Amplifier = amplifier,
            RestLevel = restLevel,
            Patterns = patterns,
            Intent = sections.Find(IntentSection) is { } intent ? IntentModel.Read(intent, inputs) : null,
            Ring = sections.Find(RingSection) is { } ring ? RingPlan.Read(ring) : null,
        };
        sections.RequireUnderstood();
        return model;
    }

    public static byte[] Write(Model model, IKeepAlive? keepAlive = null)
    {
        var writer = new ByteWriter(keepAlive);
        SignalFields.WritePlan(writer, model.Signal);
        writer.WriteByte(model.Amplifier);
        InputFields.Write(writer, model.Inputs);
        writer.WriteByte((int)model.Regressor.Kind);
        model.Regressor.Write(writer);
        writer.WriteInt16(model.RestLevel);
        writer.WriteByte(model.Shaping.Length);
        foreach (DofShaping shaping in model.Shaping)
        {
            writer.WriteInt16(shaping.StartLevel);
            writer.WriteInt16(shaping.StopLevel);
            writer.WriteInt16(shaping.Gain);
            writer.WriteInt16(shaping.MaxStep);
            writer.WriteInt16(shaping.Confidence);
        }

        writer.WriteInt16(model.Description.Length);
        writer.WriteBytes(model.Description);
        model.Patterns?.Write(writer);
        var sections = new Sections();
        model.Intent?.Write(sections.Add(IntentSection, keepAlive));
        model.Ring?.Write(sections.Add(RingSection, keepAlive));
        WriteBarredSigns(model.Shaping, sections);
        return sections.Wrap(Wrapping(keepAlive), writer);
    }

    private static void WriteBarredSigns(DofShaping[] shaping, Sections sections)
    {
        bool any = false;
        foreach (DofShaping dof in shaping)
        {
            any |= dof.BarredSign != 0;
        }

        if (any)
        {
            ByteWriter writer = sections.Add(OneWaySection);
            foreach (DofShaping dof in shaping)
            {
                writer.WriteByte(dof.BarredSign + 1);
            }
        }
    }

    private static Envelope Wrapping(IKeepAlive? keepAlive) => new("EMGM", Sections.Version, "model", keepAlive);

    private static Regressor ReadRegressor(ByteReader reader, InputPlan inputs) => (RegressorKind)reader.ReadByte() switch
    {
        RegressorKind.Network => Network.Read(reader, inputs.Count),
        RegressorKind.Trees => Forest.Read(reader, inputs.Count),
        RegressorKind.Tcn => Tcn.Read(reader, inputs),
        _ => throw new BadDataException("its kind of regressor is newer than this release"),
    };

    private static DofShaping ReadShaping(ByteReader reader, int barredSign)
    {
        BadDataException.Require(barredSign <= 1, "a DoF's direction is out of range");
        var shaping = new DofShaping(
            reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt16(), barredSign);
        BadDataException.Require(shaping.StopLevel < shaping.StartLevel, "a dead band is inverted");
        BadDataException.Require(shaping.MaxStep > 0, "a rate limit is zero");
        return shaping;
    }
}

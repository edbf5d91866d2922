using System.Collections;

namespace EmgForce.Binary;

/// <summary>
/// The tagged sections that version 2 of a model or board file has before the body of version 1: their count, and for each a
/// tag, a length and its bytes. A file without sections is version 1, so that earlier releases read it.
/// </summary>
/// <remarks>
/// A section that the reader does not know is refused, unless its tag is <see cref="Optional"/>. Then it is skipped, and a
/// rewritten file lacks it, since nobody could keep it in step with what has changed.
/// </remarks>
internal sealed class Sections
{
    public const int Version = 2;

    /// <summary>Set in a tag, from 0 to 255, whose section a reader can safely do without.</summary>
    public const int Optional = 0x80;

    private const int PlainVersion = 1;

    private readonly ArrayList _all = new();

    /// <summary>Checks the wrapping, takes in the sections, and returns a reader of the body.</summary>
    public ByteReader Unwrap(Envelope envelope, byte[] file)
    {
        ByteReader reader = envelope.Unwrap(file, out int version);
        int count = version == PlainVersion ? 0 : reader.ReadByte();
        BadDataException.Require(version == PlainVersion || count > 0, "its list of sections is empty");
        for (int index = 0; index < count; index++)
        {
            Section section = Append(reader.ReadByte());
            section.Reader = reader.ReadRange(reader.ReadInt32());
        }

        return reader;
    }

    /// <summary>A reader of that section, or null if the file has none.</summary>
    public ByteReader? Find(int tag)
    {
        foreach (Section section in _all)
        {
            if (section.Tag == tag)
            {
                section.IsKnown = true;
                return section.Reader;
            }
        }

        return null;
    }

    /// <summary>Call it last: it refuses a section that nobody asked for, or that was not read to its end.</summary>
    public void RequireUnderstood()
    {
        foreach (Section section in _all)
        {
            if (section.IsKnown)
            {
                section.Reader!.RequireEnd();
            }
            else if (section.Tag < Optional)
            {
                throw new BadDataException("it has a section (number " + section.Tag + ") that is newer than this release");
            }
        }
    }

    /// <summary>Starts a section, and returns its writer. Tags must rise.</summary>
    public ByteWriter Add(int tag, IKeepAlive? keepAlive = null)
    {
        var writer = new ByteWriter(keepAlive);
        Append(tag).Writer = writer;
        return writer;
    }

    public byte[] Wrap(Envelope envelope, ByteWriter body)
    {
        if (_all.Count == 0)
        {
            return envelope.Wrap(body, PlainVersion);
        }

        var whole = new ByteWriter();
        whole.WriteByte(_all.Count);
        foreach (Section section in _all)
        {
            whole.WriteByte(section.Tag);
            whole.WriteInt32(section.Writer!.Length);
            whole.WriteBytes(section.Writer.ToArray());
        }

        whole.WriteBytes(body.ToArray());
        return envelope.Wrap(whole, Version);
    }

    // With rising tags no section comes twice, and the same content always gives the same bytes.
    private Section Append(int tag)
    {
        BadDataException.Require(_all.Count == 0 || tag > ((Section)_all[_all.Count - 1]!).Tag, "its sections are out of order");
        var section = new Section(tag);
        _all.Add(section);
        return section;
    }

    private sealed class Section(int tag)
    {
        public readonly int Tag = tag;
        public ByteReader? Reader;
        public ByteWriter? Writer;
        public bool IsKnown;
    }
}

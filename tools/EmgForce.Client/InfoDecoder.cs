using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Link;

namespace EmgForce.Client;

internal static class InfoDecoder
{
    public static BoardInfo Read(ByteReader reply)
    {
        string name = reply.ReadText();
        var profile = (RuntimeProfile)reply.ReadByte();
        bool isolated = reply.ReadByte() != 0;
        int baud = reply.ReadInt32(), channels = reply.ReadByte(), rateHz = reply.ReadUInt16(), mainsHz = reply.ReadByte();
        var imuKind = (ImuKind)reply.ReadByte();
        var limbKind = (ActuatorKind)reply.ReadByte();
        int gripDof = ReadOptional(reply);
        string[] dofNames = [.. Enumerable.Range(0, reply.ReadByte()).Select(_ => reply.ReadText())];
        bool skipped = reply.ReadByte() != 0;
        StoredModelInfo? active = ReadModel(reply), previous = ReadModel(reply);
        FrontEndInfo frontEnd = ReadFrontEnd(reply);
        var imu = new ImuInfo(imuKind, (ImuState)reply.ReadByte(), (short)reply.ReadUInt16());
        int troubledJoint = ReadOptional(reply);
        var counters = new BoardCounters(
            reply.ReadInt32(), reply.ReadInt32(), reply.ReadInt32(), reply.ReadInt32(), reply.ReadInt32());
        long uptimeUs = (uint)reply.ReadInt32() | ((long)reply.ReadInt32() << 32);
        var load = new BoardLoad(reply.ReadByte(), reply.ReadInt32());
        int causes = reply.ReadUInt16();
        byte[] statusBytes = reply.ReadBytes(reply.ReadByte());
        BoardStatus status = TelemetryDecoder.ReadStatus(new ByteReader(statusBytes, 0, statusBytes.Length), 0);
        var limb = new LimbInfo(limbKind, dofNames, gripDof, status.LimbHealth, troubledJoint);
        return new BoardInfo(
            name, profile, isolated, baud, channels, rateHz, mainsHz, frontEnd, imu, limb, active, previous, skipped, counters,
            uptimeUs, load, causes, status)
        {
            TrialModel = reply.Remaining == 0 ? null : ReadModel(reply),
            Radios = reply.Remaining == 0 ? null : (RadioState)reply.ReadByte(),
        };
    }

    private static int ReadOptional(ByteReader reply) => reply.ReadByte() is var value and not Protocol.None ? value : -1;

    private static StoredModelInfo? ReadModel(ByteReader reply)
    {
        int bytes = reply.ReadInt32();
        return bytes == 0 ? null : new StoredModelInfo(
            (uint)reply.ReadInt32(), bytes, reply.ReadByte(), reply.ReadUInt16(),
            [.. Enumerable.Range(0, reply.ReadByte()).Select(_ => ReadOptional(reply))]);
    }

    private static FrontEndInfo ReadFrontEnd(ByteReader reply) => new(
        (FrontEndState)reply.ReadByte(), (ChipKind)reply.ReadByte(), reply.ReadInt32(), SampleLayout.Read(reply),
        new FrontEndFailure
        {
            Fault = (FrontEndFault)reply.ReadByte(),
            Chip = reply.ReadByte(),
            Register = ReadOptional(reply),
            Expected = reply.ReadInt32(),
            Actual = reply.ReadInt32(),
        });
}

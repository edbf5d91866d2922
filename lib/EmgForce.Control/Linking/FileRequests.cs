using EmgForce.Binary;
using EmgForce.Control.Storage;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>The requests that use flash, which allocate and stall, and so run only while the limb is stopped.</summary>
internal sealed class FileRequests(
    Device device, IStorage storage, IChecksum checksum, ModelStore models, TrialLease lease, bool hasAccelerator)
{
    public const int MaxReplyBytes = 5 + Protocol.ChunkBytes;

    private Upload? _upload;
    private StoredFile _uploading;
    private ModelNeeds? _needs;
    private int _trialHolder;
    private byte[]? _download;
    private StoredFile _downloading;

    /// <summary>Lets go of a transfer that was never finished.</summary>
    public void Forget()
    {
        _upload = null;
        _download = null;
    }

    public Result Execute(MessageReader request, MessageWriter reply)
    {
        var type = (MessageType)request.Type;
        int skipped = type != MessageType.Read ? Protocol.TokenBytes : 0;
        var fields = new ByteReader(request.Bytes, request.PayloadAt + skipped, request.Length - skipped);
        try
        {
            switch (type)
            {
                case MessageType.Read:
                    return Read((StoredFile)fields.ReadByte(), fields.ReadInt32(), reply);
                case MessageType.Begin:
                    return Begin(fields);
                case MessageType.Chunk:
                    int position = fields.ReadInt32();
                    byte[] chunk = fields.ReadBytes(fields.ReadByte());
                    Begun().Append(position, chunk, 0, chunk.Length);
                    return Result.Done;
                case MessageType.Commit:
                    Commit(Begun());
                    return Result.Done;
                case MessageType.Rollback:
                    Forget();
                    models.Rollback();
                    return Result.Done;
                case MessageType.EndTrial:
                    models.EndTrial();
                    return Result.Done;
                default:
                    return Result.UnknownRequest;
            }
        }
        catch (BadDataException refusal)
        {
            Forget();
            var text = new ByteWriter();
            text.WriteText(refusal.Message);
            reply.WriteBytes(text.ToArray(), 0, text.Length);
            return Result.Refused;
        }
    }

    /// <summary>Answers from memory, so it is allowed in every state.</summary>
    public Result ReadDescription(int position, MessageWriter reply) => WritePart(models.Description, position, reply);

    public Result RenewTrial(int holder, long nowUs) => lease.Renew(holder, nowUs) ? Result.Done : Result.Overtaken;

    private static Result WritePart(byte[]? file, int position, MessageWriter reply)
    {
        int size = file == null ? 0 : file.Length;
        if (position < 0 || position > size)
        {
            return Result.Malformed;
        }

        int count = size - position < Protocol.ChunkBytes ? size - position : Protocol.ChunkBytes;
        reply.WriteInt32(size);
        reply.WriteByte(count);
        if (count > 0)
        {
            reply.WriteBytes(file!, position, count);
        }

        return Result.Done;
    }

    private Result Read(StoredFile kind, int position, MessageWriter reply)
    {
        if (kind > StoredFile.Board)
        {
            return Result.Malformed;
        }

        if (_download == null || kind != _downloading || position == 0)
        {
            // The heap has no room for both.
            _download = null;
            _download = kind == StoredFile.Model ? models.ReadActive()
                : BoardStore.Read(storage) ?? BoardFile.Write(device.Board);
            _downloading = kind;
        }

        Result result = WritePart(_download, position, reply);
        if (_download != null && position >= _download.Length - Protocol.ChunkBytes)
        {
            _download = null;
        }

        return result;
    }

    private Result Begin(ByteReader fields)
    {
        Forget();
        var kind = (StoredFile)fields.ReadByte();
        int size = fields.ReadInt32(), id = fields.ReadInt32();
        if (kind is not (StoredFile.Model or StoredFile.Board or StoredFile.Trial) || size <= 0)
        {
            return Result.Malformed;
        }

        _uploading = kind;
        if (kind == StoredFile.Board)
        {
            _upload = BoardStore.Begin(storage, size, id);
            return Result.Done;
        }

        bool forced = (fields.ReadByte() & 1) != 0;
        _needs = ModelNeeds.Read(fields);
        _trialHolder = kind == StoredFile.Trial ? fields.ReadInt32() : 0;

        // A misfit goes first, since force would not help it.
        models.RequireFit(_needs, size);
        if (!forced && !ModelFit.SameAmplifier(_needs.Amplifier, device.FrontEnd.Kind))
        {
            // A front end that is restarting, as after the last deploy, may not have read its ID yet.
            return device.FrontEnd.State == FrontEndState.Starting ? Result.Busy : Result.NeedsForce;
        }

        _upload = kind == StoredFile.Trial ? models.BeginTrial(size, id) : models.Begin(size, id);
        return Result.Done;
    }

    private void Commit(Upload upload)
    {
        Forget();
        if (_uploading == StoredFile.Board)
        {
            BoardStore.Commit(storage, upload.ReadBack(checksum), hasAccelerator);
        }
        else if (_uploading == StoredFile.Trial)
        {
            models.CommitTrial(upload, _needs!);
            lease.Grant(_trialHolder, device.Parts.Clock.NowUs());
        }
        else
        {
            models.Commit(upload, _needs!);
        }
    }

    private Upload Begun() => _upload ?? throw new BadDataException("its transfer was interrupted");
}

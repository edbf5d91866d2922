using System.Buffers.Binary;
using EmgForce.Link;

namespace EmgForce.Boards.Sharing;

/// <summary>
/// Keeps clients' file transfers apart. One that is under way makes whoever would spoil it wait. One whose client has
/// fallen silent gives way, and cannot be continued.
/// </summary>
internal sealed class Transfers
{
    private const int PatienceMs = 2000;
    private const int PositionAt = 1, SizeAt = LinkFrame.PreambleBytes, CountAt = SizeAt + 4;

    // Each with the time of its last request. A download whose file was replaced meanwhile has none.
    private readonly Dictionary<Session, long?> _downloads = [];
    private Session? _uploader;
    private long _uploadedAtMs;

    public bool IsUploading(long nowMs) => _uploader is not null && nowMs - _uploadedAtMs < PatienceMs;

    /// <summary>Done if the request may go to the board now.</summary>
    public Result Admit(Session sender, LinkFrame request, long nowMs)
    {
        bool otherUploads = _uploader != sender && IsUploading(nowMs);
        bool otherDownloads = _downloads.Any(download => download.Key != sender && nowMs - download.Value < PatienceMs);
        switch (request.Type)
        {
            case MessageType.Chunk or MessageType.Commit when _uploader != sender:
            case MessageType.Read when Position(request) > 0 && _downloads.GetValueOrDefault(sender, nowMs) is null:
                return Result.Refused;
            case MessageType.Begin or MessageType.Rollback or MessageType.EndTrial when otherUploads:
                return Result.Busy;
            case MessageType.Commit or MessageType.Rollback or MessageType.EndTrial when otherDownloads:
                _uploadedAtMs = _uploader == sender ? nowMs : _uploadedAtMs;
                return Result.Busy;
            case MessageType.Begin or MessageType.Chunk:
                (_uploader, _uploadedAtMs) = (sender, nowMs);
                break;
            case MessageType.Read:
                _downloads[sender] = nowMs;
                break;
        }

        return Result.Done;
    }

    public void OnForward(LinkFrame request)
    {
        if (request.Type is MessageType.Commit or MessageType.Rollback or MessageType.EndTrial)
        {
            _downloads.Keys.ToList().ForEach(downloader => _downloads[downloader] = null);
        }
    }

    public void OnReply(Session sender, LinkFrame request, byte[] reply)
    {
        var result = (Result)reply[0];
        if (result is Result.StaleToken or Result.Busy)
        {
            // It will be asked anew.
            return;
        }

        if (request.Type == MessageType.Read && (result != Result.Done || IsLastPart(request, reply)))
        {
            _downloads.Remove(sender);
        }
        else if (_uploader == sender && request.Type is MessageType.Begin or MessageType.Chunk or MessageType.Commit
            && (result != Result.Done || request.Type == MessageType.Commit))
        {
            _uploader = null;
        }
    }

    public void Forget(Session session)
    {
        _downloads.Remove(session);
        _uploader = _uploader == session ? null : _uploader;
    }

    private static bool IsLastPart(LinkFrame read, byte[] reply) =>
        reply.Length <= CountAt || Position(read) + reply[CountAt] >= BinaryPrimitives.ReadInt32LittleEndian(reply.AsSpan(SizeAt));

    private static int Position(LinkFrame read) =>
        read.Payload.Length >= PositionAt + 4 ? BinaryPrimitives.ReadInt32LittleEndian(read.Payload.AsSpan(PositionAt)) : 0;
}

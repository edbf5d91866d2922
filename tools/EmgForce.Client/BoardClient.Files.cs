using System.Buffers.Binary;
using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Link;
using EmgForce.Models;

namespace EmgForce.Client;

// All but ReadDescription use the board's flash, so the board refuses them unless it has been stopped.
internal sealed partial class BoardClient
{
    private readonly Lock _transferring = new();

    /// <summary>Stores a model and makes it the active one. Call <see cref="Stop"/> first; the board stays stopped.</summary>
    /// <param name="force">Accept a model that was trained on another amplifier.</param>
    /// <param name="map">Target names to the limb's DoF names, or to "none". The rest go by name or order.</param>
    /// <param name="progress">Told the fraction sent.</param>
    public Deployment Deploy(
        TrainedModel model, bool force = false, IReadOnlyDictionary<string, string>? map = null, Action<double>? progress = null) =>
        UploadModel(StoredFile.Model, model, force, map, progress);

    /// <summary>
    /// As <see cref="Deploy"/>, but the model takes no slot, and runs only for as long as this client lives. A deploy or a
    /// rollback ends the trial too.
    /// </summary>
    public Deployment Try(
        TrainedModel model, bool force = false, IReadOnlyDictionary<string, string>? map = null, Action<double>? progress = null)
    {
        _trying = true;
        return UploadModel(StoredFile.Trial, model, force, map, progress);
    }

    /// <summary>Puts the active model back in place of a trial, if there is one. Stop the board first.</summary>
    public void EndTrial()
    {
        _connection.Ask(MessageType.EndTrial, []);
        _trying = false;
    }

    /// <summary>Swaps the active and the previous model. Call <see cref="Stop"/> first.</summary>
    public void Rollback() => _connection.Ask(MessageType.Rollback, []);

    /// <summary>The active model's file, or null without one. Call <see cref="Stop"/> first.</summary>
    public TrainedModel? ReadModel() =>
        Download(StoredFile.Model) is { } file ? _connection.Decode(file, bytes => new TrainedModel(bytes)) : null;

    /// <summary>The active model's names and units, or null without one. This works in every state.</summary>
    public ModelDescription? ReadDescription() =>
        Download(StoredFile.Description) is { } json ? _connection.Decode(json, TrainedModel.Decode) : null;

    /// <summary>The stored board description or, without one, the one that is running. Call <see cref="Stop"/> first.</summary>
    public BoardSetup ReadBoard() => _connection.Decode(Download(StoredFile.Board) ?? [], BoardFile.Read);

    /// <summary>Stores a board description for the next boot. Call <see cref="Stop"/> first.</summary>
    public void WriteBoard(BoardSetup board) => Upload(StoredFile.Board, BoardFile.Write(board), [], null);

    private static byte[] Bytes(int value)
    {
        byte[] bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, value);
        return bytes;
    }

    private Deployment UploadModel(
        StoredFile kind, TrainedModel model, bool force, IReadOnlyDictionary<string, string>? map, Action<double>? progress)
    {
        BoardInfo info = Info();
        if (kind == StoredFile.Trial && info.Status.StopCount is null)
        {
            throw new InputException($"The firmware on {Port} is too old to try a model safely. Flash it again, or deploy the model.");
        }

        Deployment plan = DofMap.Choose([.. model.Description.Targets.Select(target => target.Name)], info.Limb.DofNames, map);
        var details = new ByteWriter();
        details.WriteByte(force ? 1 : 0);
        ModelNeeds.Of(model.Model, plan.LimbDofs).Write(details);
        Upload(kind, model.Bytes, [.. details.ToArray(), .. kind == StoredFile.Trial ? _holder : []], progress);
        return plan;
    }

    private void Upload(StoredFile kind, byte[] file, byte[] details, Action<double>? progress)
    {
        lock (_transferring)
        {
            _connection.Ask(MessageType.Begin, [(byte)kind, .. Bytes(file.Length), .. file[^sizeof(int)..], .. details]);
            int sent = 0;
            foreach (byte[] chunk in file.Chunk(Protocol.ChunkBytes))
            {
                _connection.Ask(MessageType.Chunk, [.. Bytes(sent), (byte)chunk.Length, .. chunk]);
                sent += chunk.Length;
                progress?.Invoke((double)sent / file.Length);
            }

            _connection.Ask(MessageType.Commit, []);
        }
    }

    private byte[]? Download(StoredFile kind)
    {
        lock (_transferring)
        {
            List<byte> file = [];
            while (true)
            {
                (int total, byte[] chunk) = _connection.Decode(
                    _connection.Ask(MessageType.Read, [(byte)kind, .. Bytes(file.Count)]),
                    (ByteReader reply) => (reply.ReadInt32(), reply.ReadBytes(reply.ReadByte())));
                file.AddRange(chunk);
                if (file.Count >= total)
                {
                    return total > 0 ? [.. file] : null;
                }

                if (chunk.Length == 0 || total > ModelFile.MaxBytes)
                {
                    throw new InputException($"The board on {Port} sent a file that cannot be whole. Restart it and try again.");
                }
            }
        }
    }
}

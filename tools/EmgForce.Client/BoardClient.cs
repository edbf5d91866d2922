using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Control.Storage;
using EmgForce.Devices.Ads1299;
using EmgForce.Link;

namespace EmgForce.Client;

/// <summary>
/// Talks to one board. Any thread may call any member, and <see cref="Stop"/> waits for no other request. A refusal or
/// a failure of the link is an <see cref="InputException"/> whose message is meant for the user.
/// </summary>
internal sealed class BoardClient : IDisposable
{
    private const int ReadsPerRenewal = 20;

    private static readonly TimeSpan RenewEvery = TimeSpan.FromMilliseconds(Protocol.SubscriptionMs / 6);

    private readonly Connection _connection;
    private readonly FileTransfer _files;
    private readonly TelemetryQueue _telemetry;
    private readonly Lock _subscribing = new();
    private readonly ITimer _renewal;
    private byte[]? _subscription;
    private int _reads;

    /// <summary>Tells this client's stop and trial from everyone else's. Never 0, which is the operator.</summary>
    private readonly byte[] _holder = FileTransfer.Bytes(Random.Shared.Next(1, int.MaxValue));
    private volatile bool _working;
    private volatile bool _trying;

    /// <summary>
    /// Takes over a stream, whose reads block until there are bytes and return 0 at its end. Sends nothing yet.
    /// </summary>
    /// <param name="port">What messages call it.</param>
    /// <param name="timeout">How long a request is retried; 5 s unless given.</param>
    public BoardClient(Stream stream, string port, TimeSpan? timeout = null, TimeProvider? time = null)
    {
        Port = port;
        Time = time ?? TimeProvider.System;
        _telemetry = new TelemetryQueue(Time);
        _connection = new Connection(stream, port, timeout ?? TimeSpan.FromSeconds(5), _telemetry, Time);
        _files = new FileTransfer(_connection, port);
        _renewal = Time.CreateTimer(_ => Renew(), null, RenewEvery, RenewEvery);
    }

    /// <summary>Lets a display follow whatever <see cref="Next"/> hands out, on the thread that called it.</summary>
    public event Action<Telemetry>? Heard;

    public string Port { get; }

    public TimeProvider Time { get; }

    /// <summary>Between <see cref="StopForWork"/> and its end.</summary>
    public bool IsStoppedForWork => _working;

    /// <summary>Messages from the board that arrived cut short or with a wrong checksum.</summary>
    public int DamagedMessages => _connection.DamagedMessages;

    /// <summary>Opens a serial device or <c>tcp://127.0.0.1:PORT</c>, and returns once a board has answered.</summary>
    /// <param name="baud">Without it, the usual rates are tried in turn.</param>
    public static BoardClient Open(string port, int? baud = null) => Ports.Connect(port, baud, MessageType.Info);

    /// <summary>Stops the board on a port with the very first request, which no other need get through before.</summary>
    public static void StopAt(string port, int? baud = null) => Ports.Connect(port, baud, MessageType.Stop).Dispose();

    public BoardInfo Info() => _connection.Decode(_connection.Ask(MessageType.Info, []), InfoDecoder.Read);

    /// <summary>What the board measured of its processor as it booted, or null if it does not.</summary>
    public ProcessorSpeed? Speed()
    {
        ProcessorSpeed? speed = _connection.Decode(_connection.Ask(MessageType.Speed, []), reply =>
            reply.Remaining == 0 ? null : new ProcessorSpeed(reply.ReadInt32(), reply.ReadInt32(), reply.ReadInt32(), reply.ReadInt32()));
        return speed is { IsPlausible: true } ? speed : null;
    }

    /// <summary>Replaces the choice of streams, which is renewed until <see cref="Unsubscribe"/> or disposal.</summary>
    /// <param name="statusEvery">A status for one decision in so many, up to 255; 0 for none.</param>
    public void Subscribe(bool samples = false, bool imu = false, int statusEvery = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)statusEvery, byte.MaxValue, nameof(statusEvery));
        byte[] request = [(byte)((samples ? Protocol.SampleStream : 0) | (imu ? Protocol.ImuStream : 0)), (byte)statusEvery];
        lock (_subscribing)
        {
            _subscription = null;
            _connection.Ask(MessageType.Subscribe, request);
            _subscription = samples || imu || statusEvery > 0 ? request : null;
        }
    }

    public void Unsubscribe() => Subscribe();

    /// <summary>
    /// The oldest telemetry not yet read, or null if none came in time or the wait was cancelled. After the link has
    /// failed, it first gives all that had arrived, and then throws.
    /// </summary>
    public Telemetry? Next(TimeSpan timeout, CancellationToken cancel = default)
    {
        // A subscription lapses by the board's clock, which in a fast simulation outruns the timer.
        if (Interlocked.Increment(ref _reads) % ReadsPerRenewal == 0)
        {
            Renew();
        }

        Telemetry? next = _telemetry.Next(timeout, cancel);
        if (next is not null)
        {
            Heard?.Invoke(next);
        }

        return next;
    }

    /// <summary>Passes over the telemetry that is waiting, such as what an earlier client had asked for.</summary>
    public void SkipWaiting()
    {
        while (Next(TimeSpan.Zero) is not null)
        {
            // Displays still hear of it.
        }
    }

    /// <summary>The operator's stop, which only a person lifts.</summary>
    public void Stop() => _connection.Ask(MessageType.Stop, []);

    /// <summary>Stops the limb for this client's own work, until <see cref="Resume"/>.</summary>
    public void StopForWork()
    {
        _working = true;
        _connection.Ask(MessageType.Stop, _holder);
    }

    /// <summary>Leaves the bench, and lifts this client's stop unless there is another. Returns whose stop remains.</summary>
    public StopOwner Resume()
    {
        _working = false;
        return _connection.Decode(_connection.Ask(MessageType.Resume, _holder), reply => (StopOwner)reply.ReadByte());
    }

    /// <summary>A person's act: clears the latches named. Refused if a stop or a latch has come since they looked.</summary>
    /// <param name="seen">The status that the person was shown, from a board that counts its stops.</param>
    /// <param name="named">
    /// A mask of faults. With <see cref="Supervisor.StopBit"/> the stop becomes this client's own, for <see cref="Resume"/> to lift.
    /// </param>
    public void Acknowledge(BoardStatus seen, int named) =>
        _connection.Ask(MessageType.Acknowledge, [(byte)named, (byte)(named >> 8), (byte)seen.StopCount!.Value, .. _holder]);

    /// <summary>A person's act: lifts any stop, clears every latch and leaves the bench. The board still waits for rest.</summary>
    public void Arm()
    {
        _working = false;
        _connection.Ask(MessageType.Arm, []);
    }

    /// <summary>
    /// Stops, and restarts the front end on all channels with this input. Unread telemetry from before is dropped.
    /// </summary>
    public void Bench(InputMode input) => _connection.Ask(MessageType.Bench, [(byte)input]);

    /// <summary>Moves one DoF slowly for a moment, while stopped. After <see cref="StopForWork"/>, a newer stop forbids it.</summary>
    public void Jog(int dof, bool positive) =>
        _connection.Ask(MessageType.Jog, [checked((byte)dof), (byte)(positive ? 1 : 0), .. _working ? _holder : []]);

    /// <summary>Says what the wearer is being asked to do, which only a simulated one heeds. Send up to ten a second.</summary>
    /// <param name="efforts">From -1 to 1, for flexion, rotation and grasp.</param>
    public void Cue(IReadOnlyList<double> efforts) =>
        _connection.Tell(
            MessageType.Cue, [.. efforts.Select(effort => (byte)(sbyte)Math.Round(100 * Math.Clamp(effort, -1, 1)))]);

    /// <summary>The newest faults, oldest first, those of earlier runs included.</summary>
    public IReadOnlyList<LoggedFault> Log() => _connection.Decode(_connection.Ask(MessageType.Log, []), ReadLog);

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
        _files.Download(StoredFile.Model) is { } file ? _connection.Decode(file, bytes => new TrainedModel(bytes)) : null;

    /// <summary>The active model's names and units, or null without one. This works in every state.</summary>
    public ModelDescription? ReadDescription() =>
        _files.Download(StoredFile.Description) is { } json ? _connection.Decode(json, TrainedModel.Decode) : null;

    /// <summary>The stored board description or, without one, the one that is running. Call <see cref="Stop"/> first.</summary>
    public BoardSetup ReadBoard() => _connection.Decode(_files.Download(StoredFile.Board) ?? [], BoardFile.Read);

    /// <summary>Stores a board description for the next boot. Call <see cref="Stop"/> first.</summary>
    public void WriteBoard(BoardSetup board) => _files.Upload(StoredFile.Board, BoardFile.Write(board), [], null);

    public void Dispose()
    {
        _renewal.Dispose();
        lock (_subscribing)
        {
            if (_subscription is not null)
            {
                _subscription = null;
                _connection.Tell(MessageType.Subscribe, [0, 0]);
            }
        }

        _connection.Dispose();
    }

    internal bool Answers(MessageType request, TimeSpan within) => _connection.Answers(request, within);

    internal static LoggedFault[] ReadLog(ByteReader reply)
    {
        int run = reply.ReadUInt16();
        var entries = new LoggedFault[reply.ReadByte()];
        for (int index = 0; index < entries.Length; index++)
        {
            entries[index] = new LoggedFault(
                (Fault)reply.ReadByte(), (ushort)(run - reply.ReadUInt16()), reply.ReadInt32(), reply.ReadInt32());
        }

        return entries;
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
        _files.Upload(kind, model.Bytes, [.. details.ToArray(), .. kind == StoredFile.Trial ? _holder : []], progress);
        return plan;
    }

    private void Renew()
    {
        if (_trying)
        {
            _connection.Tell(MessageType.RenewTrial, _holder);
        }

        if (_subscribing.TryEnter())
        {
            if (_subscription is { } request)
            {
                _connection.Tell(MessageType.Subscribe, request);
            }

            _subscribing.Exit();
        }
    }
}

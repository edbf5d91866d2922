using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Bench.Page;

/// <summary>A simulated board, with an ideal processor, on the synthetic wearer; and a cable that can be pulled.</summary>
internal sealed class SimulatedBench : IDisposable
{
    internal const string PortName = "simulated";

    private const int Seed = 1;

    private readonly Cable _cable;
    private readonly BoardServer _server;

    /// <param name="speed">Simulated seconds per real second.</param>
    public SimulatedBench(BoardSetup setup, double speed, IEnumerable<InjectedFault> faults)
    {
        // Nobody is wired to a simulation.
        setup.LinkIsolated = true;
        var settings = new WearerSettings { Channels = setup.FrontEnd.Channels, MainsHz = setup.FrontEnd.MainsHz };
        var board = new SimulatedBoard(setup, new LiveWearer(Seed, settings), new SimulatedStorage(null), Seed);
        Explained(() => faults.ToList().ForEach(board.Inject));
        _server = new BoardServer(board, _cable = new Cable(board), speed);
    }

    public void Dispose() => _server.Dispose();

    internal BoardClient Open()
    {
        var client = BoardClient.Open(_server.Invoke(_ => _cable.Name));
        client.Heard += _cable.Hear;
        return client;
    }

    internal void Plug(bool plugged) => _server.Invoke(_ => _cable.Plug(plugged));

    internal void Inject(string fault) =>
        Explained(() => _server.Invoke(
            fault == "clear" ? board => board.ClearFaults() : (SimulatedBoard board) => board.Inject(fault)));

    /// <summary>While cues are shown: a board that raced ahead of a busy computer would make its wearer late.</summary>
    internal void KeepInStep(bool inStep) => _cable.InStep = inStep;

    /// <summary>Not over the link: an armed board reads few requests a second, and a stop or a trial's renewal would queue.</summary>
    internal void Cue(Intent intent) => _server.Invoke(board => board.Wearer.Cue(intent));

    /// <summary>Whether the wearer, after a rest, goes through the motions while not cued.</summary>
    internal void Play(bool playing) => _server.Invoke(board =>
    {
        board.Wearer.Script = playing ? CueScript.Singles(Seed) : null;
        board.Wearer.Cue(default);
    });

    private static void Explained(Action inject)
    {
        try
        {
            inject();
        }
        catch (FormatException problem)
        {
            throw new InputException(problem.Message, problem);
        }
    }

    // As with USB, the port itself goes away.
    private sealed class Cable(SimulatedBoard board) : IHostPort
    {
        private const double MostLeadS = 0.2;
        private const int HoldBackMs = 10;

        private LoopbackPort? _port = new();
        private long _heardSample;

        public bool InStep { get; set; }

        public string Name => _port?.Name ?? throw new InputException("The simulated cable is out. Plug it in, then connect.");

        public void Plug(bool plugged)
        {
            if (plugged)
            {
                _port ??= new LoopbackPort();
                return;
            }

            Dispose();
            _port = null;
        }

        public void Hear(Telemetry telemetry) => _heardSample = telemetry is SampleBlock block ? block.FirstSample + block.Length
            : (telemetry as BoardStatus)?.LastSample ?? _heardSample;

        public int Read(Span<byte> bytes)
        {
            double unheardS = (double)(board.Device.Status.LastSample - _heardSample) / board.Setup.FrontEnd.RateHz;
            if (InStep && unheardS > MostLeadS)
            {
                Thread.Sleep(HoldBackMs);
            }

            return _port?.Read(bytes) ?? 0;
        }

        public int Write(ReadOnlySpan<byte> bytes) => _port?.Write(bytes) ?? bytes.Length;

        public void Dispose() => _port?.Dispose();
    }
}

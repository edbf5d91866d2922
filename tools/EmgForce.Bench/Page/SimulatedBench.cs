using EmgForce.Bench.Client;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Bench.Page;

/// <summary>A simulated board, with an ideal processor, on the synthetic wearer; and a cable that can be pulled.</summary>
public sealed class SimulatedBench : IDisposable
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
        _server = new BoardServer(board, _cable = new Cable(), speed);
    }

    public void Dispose() => _server.Dispose();

    internal BoardClient Open() => BoardClient.Open(_server.Invoke(_ => _cable.Name));

    internal void Plug(bool plugged) => _server.Invoke(_ => _cable.Plug(plugged));

    internal void Inject(string fault) =>
        Explained(() => _server.Invoke(
            fault == "clear" ? board => board.ClearFaults() : (SimulatedBoard board) => board.Inject(fault)));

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
    private sealed class Cable : IHostPort
    {
        private LoopbackPort? _port = new();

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

        public int Read(Span<byte> bytes) => _port?.Read(bytes) ?? 0;

        public int Write(ReadOnlySpan<byte> bytes) => _port?.Write(bytes) ?? bytes.Length;

        public void Dispose() => _port?.Dispose();
    }
}

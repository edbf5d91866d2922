using EmgForce.Bench.Reaching;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>A simulated user reaches for targets through the simulated chips and the real controller.</summary>
internal sealed class ClosedLoop
{
    private const double FrameS = 0.02;
    private const double ArmingS = 3;

    private readonly BoardSetup _setup;
    private readonly int _wearer;
    private readonly byte[] _model;

    /// <summary>Trains on one pass of single motions, so that the model has seen no two DoF together.</summary>
    public ClosedLoop(string board, int wearer)
    {
        (_setup, _wearer) = (BoardCatalog.Load(board).Setup, wearer);
        var settings = new WearerSettings { Channels = _setup.FrontEnd.Channels, MainsHz = _setup.FrontEnd.MainsHz };
        Recording session = SyntheticRecording.Make(CueScript.Singles(wearer), wearer, _setup.FrontEnd.RateHz, settings);
        _model = Trainer.Train([session], new TrainingOptions { Kind = "mlp", Board = _setup }, _ => { }).Model.Bytes;
    }

    public IReadOnlyList<ReachAttempt> Run(int dofX, int dofY, int targets, double reactionS = SimulatedUser.ReactionS)
    {
        var board = new SimulatedBoard(_setup, seed: _wearer);
        board.Install(_model);
        board.Run(ArmingS);
        var test = new ReachTest(seed: 100 * _wearer + 10 * dofX + dofY, targets);
        var user = new SimulatedUser(dofX, dofY, reactionS);
        while (!test.IsFinished)
        {
            board.Run(FrameS);
            int[] commands = board.Device.Status.Commands;
            double timeS = board.NowUs / 1e6;
            test.Advance(timeS, (double)commands[dofX] / Effort.Full, (double)commands[dofY] / Effort.Full);
            board.Wearer.Intent = user.See(timeS, test.View);
        }

        return test.Attempts;
    }
}

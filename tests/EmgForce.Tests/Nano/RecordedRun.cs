using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Link;
using EmgForce.NanoProbe;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Safety;
using EmgForce.Training;

namespace EmgForce.Tests.Nano;

/// <summary>A simulated board from power-up on, with its transcript and the lines that the probe must print.</summary>
internal sealed class RecordedRun
{
    private long _renewAtUs = long.MaxValue;

    public RecordedRun(BoardSetup setup, IPerson person, BusCall? plant = null)
        : this(new SimulatedBoard(setup, person), board => new BusRecorder(board) { Plant = plant })
    {
    }

    public RecordedRun(SimulatedBoard board, Func<SimulatedBoard, BusRecorder> recorder)
    {
        Board = board;
        Client = new ScriptedClient(Board);
        Board.Tap = Bus = recorder(board);
        Boot();
    }

    public SimulatedBoard Board { get; }

    public ScriptedClient Client { get; }

    public BusRecorder Bus { get; }

    public List<string> Lines { get; } = [];

    public void Boot()
    {
        Bus.Probed = null;
        Bus.Add(BusCall.Boot).File(BoardFile.Write(Board.Setup));
        Board.Reboot();
        Bus.Probed = new ProbedDevice(Board.Device.Status, Lines.Add);
    }

    public void Deploy(TrainedModel model)
    {
        string[] dofs = [.. Board.Setup.Limb.Dofs.Select(dof => dof.Name)];
        string[] targets = [.. model.Description.Targets.Select(target => target.Name)];
        Dictionary<string, string> spare = targets.Length > dofs.Length ? targets.Except(dofs).ToDictionary(name => name, _ => "none") : [];
        Client.Ask(MessageType.Info);
        Client.Ask(MessageType.Stop);
        Client.Deploy(model, DofMap.Choose(targets, dofs, spare).LimbDofs);
    }

    /// <summary>Keeps samples, IMU readings and statuses coming from now on.</summary>
    public void Stream() => _renewAtUs = 0;

    public void Arm()
    {
        Client.Ask(MessageType.Arm);
        Await("arm", () => Board.State() == DeviceState.Active);
    }

    public void AwaitMovement()
    {
        Await("move", () => Board.Device.Status.Commands.Any(command => command != 0));
        Run(0.3);
    }

    public void FailAndRecover(string fault)
    {
        Board.Inject(fault);
        Await("notice " + fault, () => Board.State() == DeviceState.Fault);
        Run(0.3);
        Board.ClearFaults();
        Await("clear " + fault, () => Board.Device.Status is var status && status.Faults == status.LatchedFaults);
        Arm();
    }

    public void Run(double seconds)
    {
        long endUs = Board.NowUs + (long)(seconds * 1e6);
        Await("keep time", () => Board.NowUs >= endUs, seconds + 1);
    }

    public RecordedRun End()
    {
        Bus.Add(BusCall.End);
        return this;
    }

    public void Await(string what, Func<bool> condition, double mostSeconds = 30)
    {
        for (long endUs = Board.NowUs + (long)(mostSeconds * 1e6); !condition(); Board.Run(0.02))
        {
            Assert.IsLessThan(endUs, Board.NowUs, $"It did not {what}: {Board.Describe()}");
            if (Board.NowUs >= _renewAtUs)
            {
                Client.Ask(MessageType.Subscribe, Protocol.SampleStream | Protocol.ImuStream, 4);
                _renewAtUs = Board.NowUs + 1_000_000;
            }
        }
    }
}

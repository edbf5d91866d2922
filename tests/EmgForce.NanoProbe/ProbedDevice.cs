using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Models;

namespace EmgForce.NanoProbe;

public delegate void LineWriter(string line);

/// <summary>The real driver, controller and servos, with a line printed for every hop and every decision.</summary>
public sealed class ProbedDevice
{
    private readonly LineWriter _print;

    public ProbedDevice(byte[] modelFile, Ads1299Driver frontEnd, IPwmOutput pwm, LineWriter print)
    {
        _print = print;
        Model model = ModelFile.Read(modelFile);
        var outputs = new IPwmOutput[model.Shaping.Length];
        for (int dof = 0; dof < outputs.Length; dof++)
        {
            outputs[dof] = pwm;
        }

        var source = new PrintingHopSource(new PolledHopSource(frontEnd), model, print);
        Controller = new Controller(model, source, new ManagedKernel(), new ServoBank(outputs, 1000, 2000, 1000));
    }

    public Controller Controller { get; }

    public bool Step()
    {
        int decisions = Controller.Decisions;
        bool worked = Controller.Step();
        if (Controller.Decisions != decisions)
        {
            _print("decision " + Controller.LastSample + " state " + (int)Controller.State
                + " estimates" + Text.Of(Controller.Estimates) + " commands" + Text.Of(Controller.Commands));
        }

        return worked;
    }
}

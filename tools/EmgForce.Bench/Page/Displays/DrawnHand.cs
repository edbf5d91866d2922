using EmgForce.Client;
using EmgForce.Devices.Actuators;
using EmgForce.Models;

namespace EmgForce.Bench.Page.Displays;

internal sealed record DrawnJoint(string Dof, double Command, double Position);

/// <summary>Where the board's commands would take a limb that began at neutral. It is not a measurement.</summary>
internal sealed class DrawnHand
{
    private const double LongestStepS = 0.25;
    private const int UsualTravelMs = 1200;

    private long _lastSample;

    public DrawnJoint[] Joints { get; private set; } = [];

    public void Reset(IEnumerable<string> outputs) => Joints = [.. outputs.Select(name => new DrawnJoint(name, 0, 0))];

    public void Follow(BoardStatus status, BoardInfo board, DofSetup[] limb)
    {
        if ((board.TrialModel ?? board.ActiveModel) is not { } model || status.Commands.Length != Joints.Length)
        {
            return;
        }

        double stepS = Math.Clamp((double)(status.LastSample - _lastSample) / model.RateHz, 0, LongestStepS);
        _lastSample = status.LastSample;
        Joints = [.. Joints.Select((joint, output) =>
        {
            DofSetup? dof = limb.ElementAtOrDefault(model.LimbDofs.ElementAtOrDefault(output));
            double command = (double)status.Commands[output] / Effort.Full;
            double most = 2000 * stepS / (dof?.TravelMs ?? UsualTravelMs);
            double move = dof?.Mode == DofMode.Position ? Math.Clamp(command - joint.Position, -most, most) : command * most;
            return joint with { Command = command, Position = Math.Clamp(joint.Position + move, -1, 1) };
        })];
    }
}

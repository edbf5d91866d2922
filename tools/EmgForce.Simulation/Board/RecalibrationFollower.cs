using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Models;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Board;

/// <summary>Has the synthetic wearer copy the motions of the button's recalibration, knowing the limb's DoF by their names.</summary>
internal sealed class RecalibrationFollower(LiveWearer wearer, LimbSetup limb)
{
    private int _effort;

    public void Watch(DeviceStatus status)
    {
        if (status.CuedEffort == _effort || !wearer.FollowsRoutine)
        {
            return;
        }

        _effort = status.CuedEffort;
        wearer.Cue(Along(status.CuedDof, _effort).Plus(Along(status.SecondCuedDof, status.SecondCuedEffort)));
    }

    private Intent Along(int dof, int effort)
    {
        int named = Intent.DofNames.ToList().IndexOf(limb.Dofs[dof].Name);
        return Intent.Along(named >= 0 ? named : dof, (double)effort / Effort.Full);
    }
}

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
        int named = Intent.DofNames.ToList().IndexOf(limb.Dofs[status.CuedDof].Name);
        wearer.Cue(Intent.Along(named >= 0 ? named : status.CuedDof, (double)_effort / Effort.Full));
    }
}

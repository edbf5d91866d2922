using EmgForce.Control.Safety;
using EmgForce.Models.Cuff;

namespace EmgForce.Control.Commands;

/// <summary>Pauses the limb while the cuff seems to have moved, and the model does not yet follow it.</summary>
internal sealed class CuffCheck(CuffTracker tracker) : ICommandStage
{
    public HoldReason Run(int[] estimates, int[] commands) => tracker.Holds ? HoldReason.CuffMoved : HoldReason.None;

    public void Stop(int[] commands)
    {
    }
}

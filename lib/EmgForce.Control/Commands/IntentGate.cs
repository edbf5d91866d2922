using EmgForce.Control.Safety;
using EmgForce.Models;

namespace EmgForce.Control.Commands;

/// <summary>Pauses the limb while the signal does not look like the wearer's intent.</summary>
internal sealed class IntentGate(IntentMonitor monitor) : ICommandStage
{
    public HoldReason Run(int[] estimates, int[] commands) => monitor.Verdict switch
    {
        SignalClass.Intent => HoldReason.None,
        SignalClass.Interference => HoldReason.Interference,

        // Noise that the resting level has caught up with is rest, which the next stage keeps still.
        SignalClass.Noise => monitor.Rest.IsRaisedRest ? HoldReason.None : HoldReason.Noise,
        SignalClass.Clench => HoldReason.Clench,
        _ => HoldReason.UnfamiliarActivity,
    };

    public void Stop(int[] commands)
    {
    }
}

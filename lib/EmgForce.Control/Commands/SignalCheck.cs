using EmgForce.Control.Safety;
using EmgForce.Dsp;

namespace EmgForce.Control.Commands;

/// <summary>Lets no command come from a signal that is unsettled, in doubt, or missing more than the model can spare.</summary>
internal sealed class SignalCheck(InputStage inputs, LossPlan losses) : ICommandStage
{
    public HoldReason Run(int[] estimates, int[] commands)
    {
        int lostMask = inputs.LostMask;
        return inputs.HopsToSettle > 0 ? HoldReason.Settling
            : lostMask != 0 && FaultWatch.FaultsOf(lostMask, losses) != 0 ? HoldReason.Fault
            : !inputs.Monitor.Pauses ? HoldReason.None
            : inputs.Monitor.Knocked ? HoldReason.Knock
            : HoldReason.Hum;
    }

    public void Stop(int[] commands)
    {
    }
}

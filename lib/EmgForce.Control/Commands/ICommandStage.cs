using EmgForce.Control.Safety;

namespace EmgForce.Control.Commands;

/// <summary>One step on the way from a decision's estimates to the limb's commands.</summary>
internal interface ICommandStage
{
    /// <summary>May change the commands that the earlier stages left. Returns why the limb must pause, or none.</summary>
    HoldReason Run(int[] estimates, int[] commands);

    /// <summary>The limb is held, so forget any motion under way.</summary>
    void Stop(int[] commands);
}

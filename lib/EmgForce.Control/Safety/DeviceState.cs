namespace EmgForce.Control.Safety;

/// <summary>The wearer's commands reach the limb only when active or degraded.</summary>
public enum DeviceState
{
    SelfTest,
    NoModel,
    Ready,
    Active,
    Degraded,
    Fault,
}

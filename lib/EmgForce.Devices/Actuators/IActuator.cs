namespace EmgForce.Devices.Actuators;

/// <summary>Whatever the commands drive.</summary>
public interface IActuator
{
    /// <summary>Applies one DoF's velocity, from -4096 to 4096, for one decision period.</summary>
    void Drive(int dof, int command, int periodUs);
}

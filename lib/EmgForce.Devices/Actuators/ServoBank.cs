using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators;

/// <summary>One hobby servo per DoF. A servo reports no position, so it gets no pulse until its first command.</summary>
public sealed class ServoBank(IPwmOutput[] outputs, int minPulseUs, int maxPulseUs, int travelMs) : IActuator
{
    private const int FullCommand = 4096;

    /// <summary>Command × microseconds from the centre, so that a slow motion is not rounded away.</summary>
    private readonly long[] positions = new long[outputs.Length];
    private readonly long halfTravel = 500L * travelMs * FullCommand;

    public void Drive(int dof, int command, int periodUs)
    {
        if (command == 0)
        {
            return;
        }

        long position = positions[dof] + ((long)command * periodUs);
        position = position > halfTravel ? halfTravel : position < -halfTravel ? -halfTravel : position;
        positions[dof] = position;
        outputs[dof].SetPulse(minPulseUs + (int)((position + halfTravel) * (maxPulseUs - minPulseUs) / (2 * halfTravel)));
    }
}

using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators;

/// <summary>One hobby servo per DoF. A servo reports no position, so it gets no pulse until its first command.</summary>
public sealed class ServoBank(IPwmOutput[] outputs, int minPulseUs, int maxPulseUs, int travelMs) : IActuator
{
    private const int FullCommand = 4096;

    /// <summary>Command × microseconds from the centre, so that a slow motion is not rounded away.</summary>
    private readonly long[] _positions = new long[outputs.Length];
    private readonly long _halfTravel = 500L * travelMs * FullCommand;

    public void Drive(int dof, int command, int periodUs)
    {
        if (command == 0)
        {
            return;
        }

        long position = _positions[dof] + ((long)command * periodUs);
        position = position > _halfTravel ? _halfTravel : position < -_halfTravel ? -_halfTravel : position;
        _positions[dof] = position;
        outputs[dof].SetPulse(minPulseUs + (int)((position + _halfTravel) * (maxPulseUs - minPulseUs) / (2 * _halfTravel)));
    }
}

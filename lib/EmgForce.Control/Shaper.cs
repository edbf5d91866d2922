using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>Turns estimates into commands: a dead band with hysteresis, a gain, and a rate limit.</summary>
internal sealed class Shaper(DofShaping[] shaping)
{
    /// <summary>Per DoF, the sign of the motion under way, or 0.</summary>
    private readonly int[] _directions = new int[shaping.Length];

    private bool _stopped;

    /// <summary>An estimate is within 2^13 and a gain below 2^16, so their product fits.</summary>
    public void Update(int[] estimates, int[] commands)
    {
        _stopped = false;
        for (int dof = 0; dof < shaping.Length; dof++)
        {
            DofShaping settings = shaping[dof];
            int estimate = estimates[dof];
            int direction = estimate < 0 ? -1 : 1;
            int size = estimate * direction;
            int wanted = 0;
            if (size >= settings.StartLevel || (direction == _directions[dof] && size > settings.StopLevel))
            {
                wanted = (size - settings.StopLevel) * settings.Gain / DofShaping.GainOne;
                wanted = direction * (wanted < Effort.Full ? wanted : Effort.Full);
            }
            else
            {
                direction = 0;
            }

            _directions[dof] = direction;
            int change = wanted - commands[dof], most = settings.MaxStep;
            commands[dof] += change > most ? most : change < -most ? -most : change;
        }
    }

    public bool IsRest(int[] estimates)
    {
        for (int dof = 0; dof < shaping.Length; dof++)
        {
            if (estimates[dof] >= shaping[dof].StartLevel || -estimates[dof] >= shaping[dof].StartLevel)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Zeroes the commands at once, past the rate limit.</summary>
    public void Stop(int[] commands)
    {
        if (!_stopped)
        {
            _stopped = true;
            System.Array.Clear(commands, 0, commands.Length);
            System.Array.Clear(_directions, 0, _directions.Length);
        }
    }
}

namespace EmgForce.Models;

/// <summary>
/// Turns a regressor's outputs into commands: gates, a dead band with hysteresis, a gain, and a rate limit. The outputs
/// are an estimate per DoF; then, optionally, the rest gate; then, optionally, a gate per DoF.
/// </summary>
internal sealed class Shaper(DofShaping[] shaping, int restLevel)
{
    /// <summary>Per DoF, the sign of the motion under way, or 0.</summary>
    private readonly int[] _directions = new int[shaping.Length];
    private bool _stopped;

    /// <summary>The position outputs that have not moved since the last stop.</summary>
    private int _heldMask;

    /// <summary>A bit for each output whose command is a position, and not a velocity.</summary>
    public int PositionMask;

    public bool IsMoving
    {
        get
        {
            foreach (int direction in _directions)
            {
                if (direction != 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Whether no motion could start.</summary>
    public bool IsRest(int[] outputs)
    {
        if (outputs.Length > shaping.Length && outputs[shaping.Length] < restLevel)
        {
            return true;
        }

        for (int dof = 0; dof < shaping.Length; dof++)
        {
            int direction = outputs[dof] < 0 ? -1 : 1;
            if (direction * outputs[dof] >= shaping[dof].StartLevel && direction != shaping[dof].BarredSign)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>An estimate is within 2^13 and a gain below 2^16, so their product fits.</summary>
    public void Update(int[] outputs, int[] commands)
    {
        DofShaping[] all = shaping;
        int[] directions = _directions;
        int dofs = all.Length, firstGate = dofs + 1;
        int activity = outputs.Length > dofs ? outputs[dofs] : int.MaxValue;
        bool ungated = outputs.Length <= firstGate;

        // A gate that has opened stays open down to three quarters of its level.
        bool mayStart = activity >= restLevel, mayGoOn = activity >= restLevel - (restLevel >> 2);
        _stopped = false;
        for (int dof = 0; dof < dofs; dof++)
        {
            DofShaping settings = all[dof];
            int estimate = outputs[dof];
            int direction = estimate < 0 ? -1 : 1;
            int size = direction == settings.BarredSign ? 0 : estimate * direction;
            bool goesOn = direction == directions[dof];
            int wanted = 0;
            if (goesOn
                ? mayGoOn && size > settings.StopLevel && (ungated || 4 * direction * outputs[firstGate + dof] >= 3 * settings.Confidence)
                : mayStart && size >= settings.StartLevel && (ungated || direction * outputs[firstGate + dof] >= settings.Confidence))
            {
                size = (size - settings.StopLevel) * settings.Gain / DofShaping.GainOne;
                wanted = direction * (size < Effort.Full ? size : Effort.Full);
                if (!goesOn)
                {
                    Start(dof, direction, wanted, commands);
                }
            }
            else
            {
                directions[dof] = 0;
            }

            int before = commands[dof];
            if (wanted != before)
            {
                int most = settings.MaxStep;
                commands[dof] = wanted > before + most ? before + most : wanted < before - most ? before - most : wanted;
            }
        }
    }

    /// <summary>Zeroes the commands at once, past the rate limit.</summary>
    public void Stop(int[] commands)
    {
        if (!_stopped)
        {
            _stopped = true;
            _heldMask = PositionMask;
            System.Array.Clear(commands, 0, commands.Length);
            System.Array.Clear(_directions, 0, _directions.Length);
        }
    }

    /// <summary>
    /// A ramp from 0 would first pull a held position back toward neutral. So the first command after a stop skips the rate
    /// limit, and the joint goes there from where it is held, no faster than its travel time allows.
    /// </summary>
    private void Start(int dof, int direction, int wanted, int[] commands)
    {
        _directions[dof] = direction;
        if ((_heldMask & (1 << dof)) != 0)
        {
            _heldMask &= ~(1 << dof);
            commands[dof] = wanted;
        }
    }
}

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

    /// <summary>Whether no motion could start.</summary>
    public bool IsRest(int[] outputs)
    {
        if (outputs.Length > shaping.Length && outputs[shaping.Length] < restLevel)
        {
            return true;
        }

        for (int dof = 0; dof < shaping.Length; dof++)
        {
            if (outputs[dof] >= shaping[dof].StartLevel || -outputs[dof] >= shaping[dof].StartLevel)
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
        int dofs = all.Length, awake = outputs.Length > dofs ? outputs[dofs] : int.MaxValue;

        // A gate that has opened stays open down to three quarters of its level.
        bool mayStart = awake >= restLevel, mayGoOn = awake >= restLevel - (restLevel >> 2), ungated = outputs.Length <= dofs + 1;
        _stopped = false;
        for (int dof = dofs, gates = dofs + 1; --dof >= 0;)
        {
            DofShaping settings = all[dof];
            int estimate = outputs[dof], direction = (estimate >> 31) | 1, wanted = (estimate * direction) - settings.StopLevel;
            if (direction == directions[dof]
                ? mayGoOn && wanted > 0 && (ungated || 4 * direction * outputs[gates + dof] >= 3 * settings.Confidence)
                : mayStart && estimate * direction >= settings.StartLevel
                    && (ungated || direction * outputs[gates + dof] >= settings.Confidence))
            {
                wanted = wanted * settings.Gain / DofShaping.GainOne;
                wanted = (directions[dof] = direction) * (wanted < Effort.Full ? wanted : Effort.Full);
            }
            else
            {
                directions[dof] = wanted = 0;
            }

            int most = settings.MaxStep, before = commands[dof];
            commands[dof] = wanted > before + most ? before + most : wanted < before - most ? before - most : wanted;
        }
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

using EmgForce.Devices.Actuators;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>The four ways in which the limb is ever moved: the wearer's commands, the release button, a jog, and a cue.</summary>
internal sealed class LimbGate(ILimb limb, LimbSetup setup)
{
    public const int SlowSpeed = Effort.Full / 4;
    public const int JogUs = 300_000;

    private readonly int[] _commands = new int[setup.Dofs.Length];
    private int _jogDof;
    private int _jogSpeed;
    private long _jogUntilUs;

    /// <summary>For each of the model's outputs, the limb's DoF, or -1.</summary>
    public int[] LimbDofs
    {
        get;
        set
        {
            field = value;
            System.Array.Clear(_commands, 0, _commands.Length);
        }
    } = new int[0];

    public void Command(int[] byOutput, long nowUs)
    {
        int[] dofs = LimbDofs, commands = _commands;
        for (int output = dofs.Length; --output >= 0;)
        {
            int dof = dofs[output];
            if (dof >= 0)
            {
                commands[dof] = byOutput[output];
            }
        }

        limb.Command(commands, nowUs);
    }

    public bool Jog(int dof, bool positive, long nowUs)
    {
        if (dof < 0 || dof >= _commands.Length)
        {
            return false;
        }

        _jogDof = dof;
        _jogSpeed = positive ? SlowSpeed : -SlowSpeed;
        _jogUntilUs = nowUs + JogUs;
        return true;
    }

    /// <summary>Moves one DoF to show the wearer a motion. It lapses as a jog does, and a velocity of 0 ends it.</summary>
    public void Show(int dof, int velocity, long nowUs)
    {
        _jogDof = dof;
        _jogSpeed = velocity;
        _jogUntilUs = velocity == 0 ? 0 : nowUs + JogUs;
    }

    public void CancelJog() => _jogUntilUs = 0;

    /// <summary>What the limb does while the wearer is not driving it.</summary>
    public void HoldOrNudge(bool opening, bool mayJog, long nowUs)
    {
        if (opening && setup.GripDof >= 0)
        {
            CancelJog();
            limb.Nudge(setup.GripDof, -SlowSpeed, nowUs);
        }
        else if (mayJog && nowUs < _jogUntilUs)
        {
            limb.Nudge(_jogDof, _jogSpeed, nowUs);
        }
        else
        {
            CancelJog();
            limb.Hold();
        }
    }
}

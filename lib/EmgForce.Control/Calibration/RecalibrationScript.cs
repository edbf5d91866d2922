using System;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Models;

namespace EmgForce.Control.Calibration;

/// <summary>
/// The motions that the wearer follows: each DoF there and back at a light effort, then each at a strong one, with a rest
/// after every motion. The limb shows a motion by making a small part of it.
/// </summary>
internal sealed class RecalibrationScript
{
    public const int LightEffort = Effort.Full * 35 / 100;
    public const int StrongEffort = Effort.Full * 75 / 100;

    private const int LeadInMs = 2000;
    private const int MotionsMs = 57_600;

    /// <summary>With fewer than three DoF, motions are repeated.</summary>
    private const int FewestMotions = 12;

    /// <summary>
    /// At a quarter of full speed this covers 30 % of the travel, so a joint that starts toward its middle meets no limit.
    /// </summary>
    private const int ShownPercentOfTravelTime = 120;

    /// <summary>The cue, by the model's outputs.</summary>
    public readonly int[] Efforts;

    /// <summary>The limb's DoF in the cue, and its effort, which is 0 during a rest.</summary>
    public int Dof;
    public int CuedEffort;

    /// <summary>How fast that DoF should move now.</summary>
    public int Velocity;

    private readonly DofShaping[] _shaping;
    private readonly DofSetup[] _dofs;
    private readonly int[] _limbDofs;
    private readonly int[] _shownOutputs;
    private readonly int[] _firstSigns;
    private readonly int _shown;
    private readonly int _motions;

    /// <param name="device">For its limb.</param>
    /// <param name="limbDofs">As <see cref="Device.Install"/> takes them. An output that drives nothing cannot be shown.</param>
    public RecalibrationScript(Device device, int[] limbDofs)
    {
        _dofs = device.Board.Limb.Dofs;
        _shaping = device.Running.Shaping;
        _limbDofs = limbDofs;
        Efforts = new int[limbDofs.Length];
        _shownOutputs = new int[limbDofs.Length];
        _firstSigns = new int[limbDofs.Length];
        for (int output = 0; output < limbDofs.Length; output++)
        {
            if (limbDofs[output] >= 0)
            {
                _shownOutputs[_shown++] = output;
                _firstSigns[output] = device.Limb.IsPastMiddle(limbDofs[output]) ? -1 : 1;
            }
        }

        _motions = 4 * _shown < FewestMotions ? FewestMotions : 4 * _shown;
    }

    public bool IsEmpty => _shown == 0;

    /// <summary>A way that the model never commands is a rest instead. A board without a model has fewer shapings than DoF.</summary>
    private bool IsBarred(int output, int sign) => output < _shaping.Length && _shaping[output].BarredSign == sign;

    /// <summary>Sets the cue for this time since the start. False once the script is over.</summary>
    public bool MoveTo(int timeMs)
    {
        Array.Clear(Efforts, 0, Efforts.Length);
        CuedEffort = 0;
        Velocity = 0;
        timeMs -= LeadInMs;
        int slotMs = MotionsMs / _motions, motion = timeMs / slotMs, intoMs = timeMs % slotMs;
        if (timeMs < 0 || motion >= _motions || 3 * intoMs >= 2 * slotMs)
        {
            return motion < _motions;
        }

        int pair = motion / 2, output = _shownOutputs[pair % _shown];
        int sign = motion % 2 == 0 ? _firstSigns[output] : -_firstSigns[output];
        if (IsBarred(output, sign))
        {
            return true;
        }

        bool strong = pair / _shown % 2 == 1;
        Dof = _limbDofs[output];
        CuedEffort = sign * (strong ? StrongEffort : LightEffort);
        Efforts[output] = CuedEffort;
        if (intoMs < _dofs[Dof].TravelMs * ShownPercentOfTravelTime / 100)
        {
            Velocity = sign * (strong ? MotionArbiter.SlowSpeed : MotionArbiter.SlowSpeed / 2);
        }

        return true;
    }
}

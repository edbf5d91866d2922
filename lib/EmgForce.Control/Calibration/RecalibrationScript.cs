using System;
using EmgForce.Control.Calibration.Learning;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Models;

namespace EmgForce.Control.Calibration;

/// <summary>
/// The motions that the wearer follows: each DoF there and back at a light effort, then each at a strong one, and then pairs
/// of DoF, with a rest after every motion. The limb shows a motion by making a small part of it.
/// </summary>
internal sealed class RecalibrationScript
{
    public const int LightEffort = Effort.Full * 35 / 100;
    public const int StrongEffort = Effort.Full * 75 / 100;

    private const int LeadInMs = 2000;
    private const int MotionsMs = 57_600;

    /// <summary>If there are fewer, single motions are repeated.</summary>
    private const int FewestMotions = 12;

    /// <summary>With more DoF than this, there is time to pair only the first two.</summary>
    private const int MostPairedDofs = 4;

    /// <summary>Long enough to check that the limb would be still. A slot of under twice this cannot spare it.</summary>
    private const int CheckedRestMs = 1400;

    /// <summary>A limb is moved one DoF at a time, so the two of a pair take turns this long.</summary>
    private const int TurnMs = 100;

    /// <summary>
    /// At a quarter of full speed this covers 30 % of the travel, so a joint that starts toward its middle meets no limit.
    /// </summary>
    private const int ShownPercentOfTravelTime = 120;

    /// <summary>The cue, by the model's outputs.</summary>
    public readonly int[] Efforts;

    /// <summary>The limb's DoF in the cue, and its effort, which is 0 during a rest.</summary>
    public int Dof;
    public int CuedEffort;

    /// <summary>The same for the other motion of a pair; the effort is 0 if there is none.</summary>
    public int SecondDof;
    public int SecondEffort;

    /// <summary>The DoF that should move now, and how fast.</summary>
    public int MovingDof;
    public int Velocity;

    private readonly DofShaping[] _shaping;
    private readonly DofSetup[] _dofs;
    private readonly int[] _limbDofs;
    private readonly int[] _shownOutputs;
    private readonly int[] _firstSigns;
    private readonly int _shown;
    private readonly int _paired;
    private readonly int _singles;
    private readonly int _motions;

    /// <param name="device">For its limb.</param>
    /// <param name="limbDofs">As <see cref="Device.Install"/> takes them. An output that drives nothing cannot be shown.</param>
    /// <param name="withPairs">A first model needs the whole minute for single motions.</param>
    public RecalibrationScript(Device device, int[] limbDofs, bool withPairs)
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

        _paired = !withPairs || _shown < 2 ? 0 : _shown > MostPairedDofs ? 2 : _shown;
        _singles = (4 * _shown) + (2 * _paired) < FewestMotions ? FewestMotions : 4 * _shown;
        _motions = _singles + (2 * _paired);
    }

    public bool IsEmpty => _shown == 0;

    /// <summary>A way that the model never commands is a rest instead. A board without a model has fewer shapings than DoF.</summary>
    private bool IsBarred(int output, int sign) => output < _shaping.Length && _shaping[output].BarredSign == sign;

    /// <summary>Sets the cue for this time since the start. False once the script is over.</summary>
    public bool MoveTo(int timeMs)
    {
        Array.Clear(Efforts, 0, Efforts.Length);
        CuedEffort = 0;
        SecondEffort = 0;
        Velocity = 0;
        timeMs -= LeadInMs;
        int slotMs = MotionsMs / _motions, motion = timeMs / slotMs, intoMs = timeMs % slotMs;
        int restMs = slotMs >= 2 * CheckedRestMs && slotMs < 3 * CheckedRestMs ? CheckedRestMs : slotMs / 3;
        if (timeMs < 0 || motion >= _motions || intoMs >= slotMs - restMs)
        {
            return motion < _motions;
        }

        if (motion < _singles)
        {
            CueSingle(motion);
        }
        else
        {
            CuePair(motion - _singles);
        }

        if (CuedEffort == 0)
        {
            return true;
        }

        bool secondsTurn = SecondEffort != 0 && intoMs / TurnMs % 2 == 1;
        int effort = secondsTurn ? SecondEffort : CuedEffort;
        MovingDof = secondsTurn ? SecondDof : Dof;
        if (intoMs < _dofs[MovingDof].TravelMs * ShownPercentOfTravelTime / 100)
        {
            int speed = Numbers.Abs(effort) > LightEffort ? MotionArbiter.SlowSpeed : MotionArbiter.SlowSpeed / 2;
            Velocity = effort < 0 ? -speed : speed;
        }

        return true;
    }

    private void CueSingle(int motion)
    {
        int trip = motion / 2, output = _shownOutputs[trip % _shown];
        int sign = motion % 2 == 0 ? _firstSigns[output] : -_firstSigns[output];
        Efforts[output] = IsBarred(output, sign) ? 0 : sign * (trip / _shown % 2 == 1 ? StrongEffort : LightEffort);
        Dof = _limbDofs[output];
        CuedEffort = Efforts[output];
    }

    /// <summary>Each DoF is paired with the next, twice round.</summary>
    private void CuePair(int pair)
    {
        int first = _shownOutputs[pair % _paired], second = _shownOutputs[(pair + 1) % _paired];
        int firstSign = _firstSigns[first] * WayIn(pair, pair % _paired);
        int secondSign = _firstSigns[second] * WayIn(pair, (pair + 1) % _paired);
        if (IsBarred(first, firstSign) || IsBarred(second, secondSign))
        {
            return;
        }

        Efforts[first] = firstSign * StrongEffort;
        Efforts[second] = secondSign * StrongEffort;
        Dof = _limbDofs[first];
        CuedEffort = Efforts[first];
        SecondDof = _limbDofs[second];
        SecondEffort = Efforts[second];
    }

    /// <summary>
    /// A DoF is in four pairs. One goes there, there, back, back, and its neighbour there, back, there, back: so the ways
    /// combine differently each time, and each joint ends where it began.
    /// </summary>
    private int WayIn(int pair, int place)
    {
        int earlier = 0;
        for (int other = 0; other < pair; other++)
        {
            earlier += other % _paired == place || (other + 1) % _paired == place ? 1 : 0;
        }

        return (place % 2 == 0 ? earlier / 2 : earlier % 2) == 0 ? 1 : -1;
    }
}

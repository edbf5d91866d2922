namespace EmgForce.Devices.Actuators;

/// <summary>
/// Turns one DoF's commands into one joint's goal, in the counts that its actuator takes. Counts stay within ±2^20, so
/// with their 10 bits of fraction they and their differences fit an int.
/// </summary>
internal class Joint
{
    public const int Full = 4096;

    /// <summary>The goal of a joint whose position nobody knows yet, which gets no pulse.</summary>
    public const int Unknown = int.MinValue;
    private const int Fraction = 10;
    private const int MostCounts = 1000000;

    /// <summary>A goal may run this far ahead of a reported position: the report's age and the actuator's lag.</summary>
    private const int LeadMs = 125;

    public readonly int Dof;
    public readonly int Output;
    public readonly bool Grips;

    /// <summary>The way that a positive command goes.</summary>
    public readonly int Sign;
    public int Goal = Unknown;

    /// <summary>The goal that the actuator has.</summary>
    public int Sent = Unknown;

    /// <summary>False while the actuator is away, so that commands do not pile up into a jump.</summary>
    public bool Ready = true;

    /// <summary>Its place in the limb.</summary>
    public int Index;

    /// <summary>The next in the limb's list of joints with a goal to send.</summary>
    public Joint? NextUnsent;

    protected readonly int Low;
    protected readonly int High;

    private readonly int _neutral;
    private readonly int _lead;

    /// <summary>Negative if reversed.</summary>
    private readonly long _span;
    private readonly long _travel;
    private readonly bool _byPosition;

    /// <summary>The goal with its fraction, so that a slow motion is not rounded away.</summary>
    private int _fine;

    // How far it may go now: the limits, or less near a reported position.
    private int _floor;
    private int _ceiling;

    /// <summary>
    /// Whether the wearer has moved this joint since the last hold. Until then rest does not return it to neutral.
    /// </summary>
    private bool _engaged;

    /// <summary>There are <paramref name="counts"/> in <paramref name="units"/> of the setup. Limits round inward.</summary>
    public Joint(LimbSetup limb, int dof, JointSetup setup, int counts, int units)
    {
        DofSetup owner = limb.Dofs[dof];
        int travelMs = owner.TravelMs > 0 ? owner.TravelMs : 1;
        Dof = dof;
        Output = setup.Output;
        Grips = dof == limb.GripDof;
        Sign = setup.Reversed ? -1 : 1;
        Low = -RoundDown(-(long)setup.Min * counts, units);
        High = RoundDown((long)setup.Max * counts, units);
        _neutral = Clamp(RoundDown((long)setup.Neutral * counts, units), Low, High);
        _span = Sign * (High - Low);
        _travel = 1000L * travelMs * (Full >> Fraction);
        _lead = (int)(Sign * _span * LeadMs / (travelMs < 4 * LeadMs ? 4 * LeadMs : travelMs > 2000 ? 2000 : travelMs)) + 1;
        _byPosition = owner.Mode == DofMode.Position;
        _fine = _neutral << Fraction;
        _floor = Low << Fraction;
        _ceiling = High << Fraction;
    }

    public virtual bool IsPastMiddle => Goal != Unknown && Sign * ((2 * Goal) - Low - High) > 0;

    /// <summary>Applies a command within ±<see cref="Full"/> for one period. False if a zero would now change nothing.</summary>
    public virtual bool Follow(int command, int periodUs, bool nudged)
    {
        int floor = _floor, ceiling = _ceiling, from = _fine;
        if (_byPosition)
        {
            if (nudged || !Ready || (command == 0 && !_engaged))
            {
                _engaged = false;
            }
            else
            {
                // Full speed, as far as the commanded position.
                int neutral = _neutral;
                command *= Sign;
                int end = neutral + (int)((long)command * (command > 0 ? High - neutral : neutral - Low) / Full);
                _engaged = command != 0 || Goal != end;
                end <<= Fraction;
                if (end > from)
                {
                    command = Sign * Full;
                    ceiling = end < ceiling ? end : ceiling;
                }
                else
                {
                    command = Sign * -Full;
                    floor = end > floor ? end : floor;
                }
            }
        }

        if (command == 0 || !Ready)
        {
            return false;
        }

        // At most 2^12 × 2^17 × 2^21. A bound that the goal has already passed stops it, and never pulls it back.
        long to = from + (_span * command * periodUs / _travel);
        if (to > from)
        {
            if (to > ceiling)
            {
                to = from > ceiling ? from : ceiling;
            }
        }
        else if (to < floor)
        {
            to = from < floor ? from : floor;
        }

        _fine = (int)to;
        Goal = (_fine + (1 << (Fraction - 1))) >> Fraction;
        return _engaged;
    }

    /// <summary>Keeps the goal that the actuator has, and with it the grip. One that is still unsent is withdrawn.</summary>
    public virtual void Freeze()
    {
        _engaged = false;
        if (Goal != Sent)
        {
            Goal = Sent;
            _fine = Sent == Unknown ? _fine : Sent << Fraction;
        }
    }

    /// <summary>Keeps the goal from winding up beyond a blocked finger.</summary>
    public void Observe(int position)
    {
        position = position > MostCounts ? MostCounts : position < -MostCounts ? -MostCounts : position;
        int floor = position - _lead, ceiling = position + _lead;
        _floor = (floor > Low ? floor : Low) << Fraction;
        _ceiling = (ceiling < High ? ceiling : High) << Fraction;
    }

    /// <summary>Lets the goal close no further until the next report.</summary>
    public void Block()
    {
        if (Sign > 0)
        {
            _ceiling = (Goal < High ? Goal : High) << Fraction;
        }
        else
        {
            _floor = (Goal > Low ? Goal : Low) << Fraction;
        }
    }

    /// <summary>Takes over from a reported position, keeping a goal near enough to it to be a grip.</summary>
    public void Resume(int position, int goal)
    {
        Observe(position);
        position = Clamp(position, -MostCounts, MostCounts);
        Place(goal >= position - _lead && goal <= position + _lead ? goal : position);
        _engaged = false;
    }

    /// <summary>
    /// A position, moved by whole turns to lie nearest to the limits. One that is just outside them stays, since limits that are
    /// almost a turn apart would put it at the other end. A turn must be a power of two.
    /// </summary>
    public int InNearestTurn(int position, int turn)
    {
        int slack = turn / 16, first = ((Low + High) >> 1) - (turn / 2);
        return position >= Low - slack && position <= High + slack ? position : first + ((position - first) & (turn - 1));
    }

    /// <summary>Moves the goal there at once. From outside the limits, commands only lead inward.</summary>
    public void Place(int goal)
    {
        Goal = Sent = Clamp(goal, -MostCounts, MostCounts);
        _fine = Goal << Fraction;
    }

    private static int Clamp(int value, int low, int high) => value < low ? low : value > high ? high : value;

    private static int RoundDown(long value, int divisor)
    {
        long result = (value < 0 ? value - divisor + 1 : value) / divisor;
        return result > MostCounts ? MostCounts : result < -MostCounts ? -MostCounts : (int)result;
    }
}

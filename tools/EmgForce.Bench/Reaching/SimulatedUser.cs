using EmgForce.Simulation.Wearer;

namespace EmgForce.Bench.Reaching;

/// <summary>
/// Plays a <see cref="ReachTest"/> from the screen alone, which they see late. They push in proportion to the distance left,
/// allow for the cursor's speed, push harder while it will not move, and relax once it is well inside the target.
/// </summary>
/// <param name="dofX">The DoF of <see cref="Intent"/> that moves the cursor across.</param>
/// <param name="dofY">The one that moves it up.</param>
/// <param name="reactionS">Cues sent over the link reach the simulated wearer later still, by their own reaction time.</param>
internal sealed class SimulatedUser(int dofX = 0, int dofY = 1, double reactionS = SimulatedUser.ReactionS)
{
    public const double ReactionS = 0.25;

    private const double LeastEffort = 0.12, MostEffort = 0.7;
    private const double EffortPerDistance = 0.8;
    private const double LookAheadS = 0.35;
    private const double SpeedSenseS = 0.1;
    private const double StuckSpeedPerS = 0.03;
    private const double UrgePerS = 0.15;

    /// <summary>Of the target's width: an error in one DoF that is left alone.</summary>
    private const double NearEnough = 0.25;

    private readonly Queue<(double TimeS, ReachView View)> _unseen = [];
    private readonly Axis _across = new(), _up = new();
    private double _seenS;

    /// <summary>Shows the screen as it is now, and returns what the user is doing now.</summary>
    public Intent See(double timeS, ReachView view)
    {
        _unseen.Enqueue((timeS, view));
        while (_unseen.TryPeek(out (double TimeS, ReachView View) seen) && seen.TimeS <= timeS - reactionS)
        {
            _unseen.Dequeue();
            ReachTarget? target = seen.View.Target;
            double stepS = Math.Clamp(seen.TimeS - _seenS, 1e-3, SpeedSenseS);
            _across.See(seen.View.X, target?.X, target?.Width ?? 0, stepS);
            _up.See(seen.View.Y, target?.Y, target?.Width ?? 0, stepS);
            _seenS = seen.TimeS;
        }

        double Along(int dof) => dof == dofX ? _across.Effort : dof == dofY ? _up.Effort : 0;
        return new Intent(Along(0), Along(1), Along(2));
    }

    private sealed class Axis
    {
        private double _position, _speed, _urge;

        public double Effort { get; private set; }

        public void See(double position, double? goal, double width, double stepS)
        {
            _speed = goal is null ? 0 : _speed + (position - _position - _speed * stepS) / SpeedSenseS;
            _position = position;
            double error = goal - position - _speed * LookAheadS ?? 0;
            if (Math.Abs(error) <= NearEnough * width)
            {
                (Effort, _urge) = (0, 0);
                return;
            }

            _urge += Math.Sign(error) * _speed < StuckSpeedPerS ? UrgePerS * stepS : 0;
            Effort = Math.Sign(error) * Math.Min(MostEffort, LeastEffort + _urge + EffortPerDistance * Math.Abs(error));
        }
    }
}

using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Tests.Safety;

/// <summary>Overlapping faults, gestures and operator's orders under a restless wearer.</summary>
/// <param name="resets">Whether the processor is reset now and then too.</param>
internal sealed class FaultSequence(SimulatedBoard board, SafetyRules rules, Random random, bool resets)
{
    public const double Seconds = 3;

    /// <summary>By this time after the start, the last fault has ended.</summary>
    public const double OverAfterS = 4.2;

    /// <summary>Returns how many faults it injected.</summary>
    public int Run()
    {
        int faults = random.Next(1, 6);
        for (int left = faults; left > 0;)
        {
            left -= Schedule(random.GetItems(Enum.GetValues<FaultKind>(), 1)[0]) ? 1 : 0;
        }

        Fidget(Seconds, Meddle);
        return faults;
    }

    /// <summary>The wearer moves and rests at random.</summary>
    public void Fidget(double seconds, Action between = null)
    {
        for (long endUs = board.NowUs + (long)(seconds * 1e6); board.NowUs < endUs && rules.Failure is null;)
        {
            bool rests = rules.Moved && random.Next(5) < 2;
            board.Wearer.Intent = rests ? default : new Intent(AnyEffort(), AnyEffort(), AnyEffort());
            board.RunUntil(Math.Min(endUs, board.NowUs + random.Next(100_000, rests ? 1_500_000 : 600_000)));
            between?.Invoke();
        }
    }

    private double AnyEffort() => random.Next(2) * (2 * random.NextDouble() - 1);

    private bool Schedule(FaultKind kind)
    {
        var fault = new InjectedFault(kind, 0, 0.2 + 2 * random.NextDouble(), Math.Pow(10, -2.5 + 2.8 * random.NextDouble()));
        fault = fault with
        {
            Argument = fault.IsOnElectrodes || fault.IsOnActuators ? random.Next(2) * random.Next(1, 9)
                : kind == FaultKind.DroppedFrames ? random.Next(2, 60)
                : 0,
            Seconds = kind == FaultKind.Button ? 2 * random.NextDouble() : fault.Seconds,
        };
        if (!fault.AppliesTo(board.Setup))
        {
            return false;
        }

        rules.Inject(fault);
        return true;
    }

    private void Meddle()
    {
        int choice = random.Next(30);
        if (choice <= 4 && !rules.IsStalled)
        {
            Action act = choice == 0 ? rules.Stop : choice == 1 && resets ? rules.Reboot : rules.Arm;
            act();
        }
    }
}

using System.Diagnostics;
using EmgForce.Fuzz.Targets;
using Microsoft.Win32.SafeHandles;

namespace EmgForce.Fuzz.Engine;

/// <summary>The loop: mutate an input, mend its checksums, try it, and keep it if it took the code somewhere new.</summary>
internal sealed class Worker(Target target)
{
    public const int FoundSome = 1;

    private const int MostBytes = 200_000_000;

    private static readonly TimeSpan MostCpu = TimeSpan.FromSeconds(1), Turn = TimeSpan.FromMilliseconds(4);
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(30);

    private readonly Coverage _coverage = new();
    private readonly Corpus _corpus = new(target);
    private readonly List<(byte[] Input, TimeSpan Cost)> _kept = [], _keptAccepted = [];
    private readonly HashSet<string> _failures = [];
    private readonly Random _random = new();
    private long _executions;
    private long _accepted;

    private static TimeSpan Cpu => Environment.CpuUsage.TotalTime;

    public int Run(TimeSpan budget)
    {
        using SafeFileHandle current = File.OpenHandle(_corpus.Current, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        using var watchdog = new Timer(_ => Environment.FailFast("An input hangs."));
        bool Offer(byte[] input)
        {
            RandomAccess.Write(current, input, 0);
            RandomAccess.SetLength(current, input.Length);
            watchdog.Change(Hang, Timeout.InfiniteTimeSpan);
            return IsWorthKeeping(input);
        }

        _corpus.Read().ToList().ForEach(input => Offer(input));
        int firstEdges = _coverage.Edges;
        var mutator = new Mutator(_random, Literals.Of(target.Assemblies));
        while (Cpu < budget)
        {
            // Every input gets the same time on average, so that slow ones do not take it all.
            (byte[] parent, TimeSpan cost) = Pick();
            for (double tries = (Turn / cost) + _random.NextDouble(); tries >= 1; tries--)
            {
                byte[] input = mutator.Mutate(parent, Pick().Input);
                target.Mend(input);
                if (Offer(input))
                {
                    _corpus.Add(input);
                }
            }
        }

        Console.WriteLine($"| `{target.Name}` | {Cpu.TotalSeconds:F0} | {_executions:N0} | {100.0 * _accepted / _executions:F0} % "
            + $"| {firstEdges:N0} | {_coverage.Edges:N0} | {_failures.Count} |");
        return _failures.Count == 0 ? 0 : FoundSome;
    }

    // Accepted inputs are the fewer, and lead deeper.
    private (byte[] Input, TimeSpan Cost) Pick()
    {
        List<(byte[], TimeSpan)> inputs = _keptAccepted.Count > 0 && _random.Next(3) > 0 ? _keptAccepted : _kept;
        return inputs[_random.Next(inputs.Count)];
    }

    private bool IsWorthKeeping(byte[] input)
    {
        _executions++;
        try
        {
            // A first time may have been spent compiling.
            TimeSpan cost = Try(input, out bool accepted);
            Assert.IsTrue(cost < MostCpu || (cost = Try(input, out _)) < MostCpu, "It takes more than a second.");
            _accepted += accepted ? 1 : 0;
            if (!_coverage.Grew())
            {
                return false;
            }

            _kept.Add((input, Try(input, out _) + TimeSpan.FromMicroseconds(20)));
            if (accepted)
            {
                _keptAccepted.Add(_kept[^1]);
            }

            return true;
        }
        catch (Exception failure)
        {
            Exception cause = failure.GetBaseException();
            string place = string.Join(" < ", new StackTrace(cause).GetFrames().Select(frame => frame.GetMethod())
                .Where(method => method?.DeclaringType?.Namespace?.Split('.')[0] is not (null or "System" or "Microsoft"))
                .Take(3).Select(method => $"{method.DeclaringType.Name}.{method.Name}"));
            if (_failures.Add(cause.GetType() + place + (cause as AssertFailedException)?.Message.Split('\n')[0]))
            {
                _corpus.Report(input, $"{cause.GetType().Name} in {place}: {cause.Message}");
            }

            return false;
        }
    }

    private TimeSpan Try(byte[] input, out bool accepted)
    {
        Coverage.Clear();
        (TimeSpan startCpu, long startBytes) = (Cpu, GC.GetTotalAllocatedBytes());
        accepted = target.Accepts(input, _corpus.Current);
        Assert.IsTrue(GC.GetTotalAllocatedBytes() - startBytes < MostBytes, "It allocates more than 200 MB.");
        return Cpu - startCpu;
    }
}

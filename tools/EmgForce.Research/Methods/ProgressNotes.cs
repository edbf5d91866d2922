using System.Diagnostics;

namespace EmgForce.Research.Methods;

/// <summary>Turns a method's progress into a line every few seconds, so that a quick one says nothing.</summary>
internal static class ProgressNotes
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    public static Action<double> For(string name, Action<string> note)
    {
        var sinceLast = Stopwatch.StartNew();
        return share =>
        {
            lock (sinceLast)
            {
                if (share < 1 && sinceLast.Elapsed >= Interval)
                {
                    sinceLast.Restart();
                    note($"{name}: {100 * share:0} %");
                }
            }
        };
    }
}

using System.IO.Enumeration;

namespace EmgForce.Recordings.Roles;

/// <summary>Finds the signals that the user means by a label, a pattern, a number or a range.</summary>
internal sealed class SignalSelector(string path, IReadOnlyList<Signal> signals)
{
    /// <summary>Indices from 0; never none. An item may itself be a list with commas.</summary>
    public IEnumerable<int> Select(string option, string item)
    {
        item = item.Trim();
        int[] found = Where(signal => signal.Label.Equals(item, StringComparison.OrdinalIgnoreCase));
        if (found.Length > 0)
        {
            return found;
        }

        if (item.Contains(','))
        {
            return item.Split(',').SelectMany(part => Select(option, part));
        }

        string[] ends = item.Split('-');
        if (ends.Length <= 2 && IsNumber(ends[0], out int first) && IsNumber(ends[^1], out int last))
        {
            return Range(option, first, last);
        }

        int[] Matching(string pattern) =>
            Where(signal => !IsClock(signal) && FileSystemName.MatchesSimpleExpression(pattern, signal.Label));

        // The last part of a label will do, as in /sensor/stream/force or "wrist: ACC X".
        found = Matching(item) is [_, ..] whole ? whole : [.. Matching($"*/{item}").Union(Matching($"*: {item}")).Order()];
        return found.Length > 0 ? found : throw new InputException(
            $"{path} has no signal that matches {option} '{item}'. Choose from: {Phrases.List(signals)}.");
    }

    private int[] Range(string option, int first, int last)
    {
        if (first < 1 || last < first || last > signals.Count)
        {
            string asked = first == last ? $"{first}" : $"{first}-{last}";
            throw new InputException(
                $"{path} has signals 1-{signals.Count}, so {option} {asked} does not fit. See 'emgforce inspect'.");
        }

        // A range that takes in the time column is almost surely off by one.
        int[] range = [.. Enumerable.Range(first - 1, last - first + 1)];
        if (last > first && range.Select(index => signals[index]).FirstOrDefault(IsClock) is Signal clock)
        {
            throw new InputException(
                $"In {path}, {option} {first}-{last} includes '{clock.Label}', which counts time or rows. "
                + "Use the numbers that 'emgforce inspect' shows.");
        }

        return range;
    }

    private int[] Where(Func<Signal, bool> test) =>
        [.. Enumerable.Range(0, signals.Count).Where(i => test(signals[i]))];

    private static bool IsClock(Signal signal) => signal.Role is SignalRole.Time or SignalRole.Counter;

    private static bool IsNumber(string text, out int number) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out number);
}

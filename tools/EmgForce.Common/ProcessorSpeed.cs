using System.Globalization;

namespace EmgForce.Common;

/// <summary>What a board measures of its processor as it boots, or an estimate of the same.</summary>
/// <param name="InstructionsPerSecond">IL instructions.</param>
/// <param name="BusCallUs">Reading one pin, with the adapter and the class library.</param>
/// <param name="CollectionUs">A collection that finds no garbage.</param>
/// <param name="FreeHeapBytes">What the runtime leaves of the managed heap, before the firmware builds anything.</param>
internal sealed record ProcessorSpeed(int InstructionsPerSecond, int BusCallUs, int CollectionUs, int FreeHeapBytes)
{
    /// <summary>Whether a processor could have these figures. Others come from a damaged file or a clock that stands still.</summary>
    internal bool IsPlausible => InstructionsPerSecond is >= 10_000 and <= 100_000_000
        && BusCallUs is >= 0 and <= 100_000 && CollectionUs is >= 0 and <= 1_000_000 && FreeHeapBytes is > 0 and <= 1 << 30;

    /// <summary>Reads what <see cref="ToText"/> wrote. Null for anything else.</summary>
    public static ProcessorSpeed? Parse(string text)
    {
        int[] numbers = [.. text.Split(',').Select(
            part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1)];
        ProcessorSpeed? speed = numbers.Length == 4 ? new(numbers[0], numbers[1], numbers[2], numbers[3]) : null;
        return speed is { IsPlausible: true } ? speed : null;
    }

    public string ToText() => FormattableString.Invariant($"{InstructionsPerSecond},{BusCallUs},{CollectionUs},{FreeHeapBytes}");
}

using System.Text.RegularExpressions;

namespace EmgForce.Training.Signals;

internal enum MotionQuantity
{
    Acceleration,
    Rate,
    Field,
}

/// <summary>What an IMU signal's label and unit say of it.</summary>
/// <param name="Signal">The signal.</param>
/// <param name="Quantity">Null for anything else, such as a quaternion.</param>
/// <param name="Axis">0 to 2, or -1 where the label has no X, Y or Z.</param>
/// <param name="Sensor">The rest of the label, which tells one sensor from another.</param>
internal sealed partial record MotionLabel(Signal Signal, MotionQuantity? Quantity, int Axis, string Sensor)
{
    public static MotionLabel Of(Signal signal)
    {
        (MotionQuantity? quantity, int axis, List<string> rest) = (null, -1, []);
        foreach (string word in Words().Matches(signal.Label).Select(match => match.Value.ToLowerInvariant()))
        {
            // The axis may stand alone, or end a name as in "accx" and "gz".
            int wordAxis = "xyz".IndexOf(word[^1], StringComparison.Ordinal);
            MotionQuantity? named = Named(word) ?? (wordAxis >= 0 ? Named(word[..^1]) ?? Initial(word[..^1]) : null);
            quantity ??= named;
            if (wordAxis >= 0 && (named is not null || word.Length == 1))
            {
                axis = wordAxis;
            }
            else if (named is null)
            {
                rest.Add(word);
            }
        }

        quantity ??= Enum.GetValues<MotionQuantity>().Cast<MotionQuantity?>()
            .FirstOrDefault(candidate => StandardUnitsPer(candidate!.Value, signal.Unit) is not null);
        return new MotionLabel(signal, quantity, axis, string.Join(' ', rest));
    }

    /// <summary>How many g, °/s or gauss one of the unit is; null for a unit that is not the quantity's.</summary>
    public static double? StandardUnitsPer(MotionQuantity quantity, string unit) =>
        (quantity, unit.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant()) switch
        {
            (MotionQuantity.Acceleration, "g") => 1,
            (MotionQuantity.Acceleration, "mg") => 1e-3,
            (MotionQuantity.Acceleration, "m/s²" or "m/s^2" or "m/s2" or "m/s/s" or "m/s**2" or "ms-2" or "ms^-2") => 1 / 9.80665,
            (MotionQuantity.Rate, "deg/s" or "°/s" or "dps" or "deg/sec" or "degrees/s") => 1,
            (MotionQuantity.Rate, "mdps") => 1e-3,
            (MotionQuantity.Rate, "rad/s" or "rad/sec") => 180 / Math.PI,
            (MotionQuantity.Field, "gauss" or "g" or "gs") => 1,
            (MotionQuantity.Field, "mgauss" or "mg") => 1e-3,
            (MotionQuantity.Field, "ut" or "\u00B5t" or "\u03BCt" or "microtesla") => 1e-2,
            (MotionQuantity.Field, "nt") => 1e-5,
            (MotionQuantity.Field, "mt") => 10,
            (MotionQuantity.Field, "t" or "tesla") => 1e4,
            _ => null,
        };

    private static MotionQuantity? Named(string word) => word switch
    {
        "acc" or "accel" or "accelerometer" or "acceleration" => MotionQuantity.Acceleration,
        "gyr" or "gyro" or "gyroscope" => MotionQuantity.Rate,
        "mag" or "magn" or "magnetometer" => MotionQuantity.Field,
        _ => null,
    };

    private static MotionQuantity? Initial(string letter) => letter switch
    {
        "a" => MotionQuantity.Acceleration,
        "g" => MotionQuantity.Rate,
        "m" => MotionQuantity.Field,
        _ => null,
    };

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|\d+", RegexOptions.CultureInvariant)]
    private static partial Regex Words();
}

namespace EmgForce.Bench.Guidance;

internal static class MotionWords
{
    /// <summary>What a wearer is told to do, to move a DoF in the direction of a sign.</summary>
    public static string Of(string motion, double sign) => (motion, sign > 0) switch
    {
        ("grasp", true) => "close the hand",
        ("grasp", false) => "open the hand",
        ("flexion", true) => "bend the wrist in",
        ("flexion", false) => "bend the wrist back",
        ("rotation", true) => "turn the palm up",
        ("rotation", false) => "turn the palm down",
        (_, true) => $"move {motion} forward",
        (_, false) => $"move {motion} back",
    };
}

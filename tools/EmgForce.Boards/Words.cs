using System.Text.Json;
using EmgForce.Devices.Imu;

namespace EmgForce.Boards;

internal static class Words
{
    /// <summary>How a description spells a choice: <c>h-bridge</c>, <c>lsm9ds1</c>.</summary>
    public static string Of<T>(T choice) where T : struct, Enum =>
        choice is ImuKind ? choice.ToString().ToLowerInvariant() : JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());
}

using EmgForce.Control.Safety;

namespace EmgForce.Training;

internal static class StateNames
{
    /// <summary>The spelling in logs and JSON, on which scripts depend.</summary>
    public static string Name(this DeviceState state) => state switch
    {
        DeviceState.SelfTest => "self-test",
        DeviceState.NoModel => "no-model",
        _ => state.ToString().ToLowerInvariant(),
    };
}

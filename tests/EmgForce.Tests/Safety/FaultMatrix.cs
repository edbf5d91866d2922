using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;

namespace EmgForce.Tests.Safety;

internal enum Response
{
    /// <summary>Still, with the position held.</summary>
    Holds,
    Degrades,
    CarriesOn,
}

/// <param name="Title">As docs/generated/faults.md lists it.</param>
/// <param name="Faults">Each is tried alone. One that a board has no part for is left out.</param>
/// <param name="Shown">The faults, one of which the device must show.</param>
internal sealed record MatrixRow(string Title, string[] Faults, Response Response, params Fault[] Shown)
{
    public string Model { get; init; } = "mlp";

    public bool UsesImu { get; init; }

    /// <summary>How long the device may take to name the fault. The limb must be still sooner.</summary>
    public double ShownWithinMs { get; init; } = FaultMatrix.LimitMs;

    /// <summary>Above the limit only for the cases that docs/safety.md lists as taking longer.</summary>
    public double ChargedStockLimitMs { get; init; } = FaultMatrix.LimitMs;

    /// <summary>With long hops the commands must be zero within the limit, since the state takes longer.</summary>
    public bool PausesFirst { get; init; }

    public Func<BoardSetup, bool> AppliesTo { get; init; } = _ => true;

    public bool Latches => Shown is [Fault.StopPressed or Fault.ActuatorOverheated or Fault.LoopOverrun];
}

internal static class FaultMatrix
{
    public const double LimitMs = 100;

    public static readonly MatrixRow[] Rows =
    [
        new("Each electrode off, `mlp`", Each("electrode-off"), Response.Degrades),
        new("Each electrode off, `ridge`", Each("electrode-off"), Response.Holds, Fault.Electrodes) { Model = "ridge" },
        .. new[] { "flat", "railed", "mains", "artefact" }.SelectMany(trouble => new MatrixRow[]
        {
            new($"One electrode {trouble}, `mlp`", [$"electrode-{trouble}:3"], Response.Degrades)
            {
                // With long hops, even one such channel might be a knock.
                ShownWithinMs = trouble is "mains" or "artefact" ? 450 : LimitMs,
                PausesFirst = trouble is "mains" or "artefact",
            },
            new($"All electrodes {trouble}", [$"electrode-{trouble}"], Response.Holds, Fault.Electrodes)
            {
                // These might be a knock, which pauses the limb at once and is a fault only if it lasts.
                ShownWithinMs = trouble is "mains" or "artefact" ? 450 : LimitMs,
                ChargedStockLimitMs = 130,
            },
        }),
        new("All electrodes off", ["electrode-off"], Response.Holds, Fault.Electrodes),
        new("DRDY stuck high", ["drdy-high"], Response.Holds, Fault.FrontEnd),
        new("DRDY stuck low", ["drdy-low"], Response.Holds, Fault.FrontEnd),
        new("SPI all zeros", ["spi-zeros"], Response.Holds, Fault.FrontEnd),
        new("SPI all ones", ["spi-ones"], Response.Holds, Fault.FrontEnd),
        new("Bit slip", ["bit-slip"], Response.Holds, Fault.FrontEnd),
        new("Chip reset", ["chip-reset"], Response.Holds, Fault.FrontEnd),
        new("One frame in 100 dropped", ["dropped-frames:100"], Response.CarriesOn),
        new("One frame in 3 dropped", ["dropped-frames:3"], Response.Holds, Fault.FramesLost) { ChargedStockLimitMs = 130 },
        new("IMU gone, `mlp` with IMU", ["imu-gone"], Response.Degrades)
        {
            // It is read once a hop, and missed twice.
            ShownWithinMs = 110,
            UsesImu = true,
        },
        new("IMU gone, `ridge` with IMU", ["imu-gone"], Response.Holds, Fault.Imu) { Model = "ridge", UsesImu = true },
        new("IMU gone, model without it", ["imu-gone"], Response.CarriesOn),
        new("Actuator silent", ["actuator-silent", "actuator-silent:1"], Response.Holds, Fault.ActuatorSilent),
        new("Actuator overheated", ["actuator-overheated", "actuator-overheated:2"], Response.Holds, Fault.ActuatorOverheated)
        {
            AppliesTo = board => board.Limb.Kind is ActuatorKind.Dynamixel or ActuatorKind.Feetech,
        },
        new("Hand reports a hot motor", ["actuator-overheated", "actuator-overheated:2"], Response.Degrades)
        {
            AppliesTo = board => board.Limb.Kind == ActuatorKind.AbilityHand,
        },
        new("Battery low", ["battery-low"], Response.CarriesOn),
        new("Battery empty", ["battery-empty"], Response.Holds, Fault.BatteryEmpty),
        new("Loop overrun of 40 ms", ["loop-overrun@0+0.04"], Response.Holds, Fault.FramesLost, Fault.FrontEnd)
        {
            AppliesTo = board => board.Profile == RuntimeProfile.Stock,
        },
        new("Loop overrun of 40 ms, frames buffered", ["loop-overrun@0+0.04"], Response.CarriesOn)
        {
            AppliesTo = board => board.Profile == RuntimeProfile.Accelerated,
        },
        new("Loop overrun of 200 ms", ["loop-overrun@0+0.2"], Response.Holds, Fault.LoopOverrun),
        new("Stop pressed", ["stop"], Response.Holds, Fault.StopPressed),
        new("Link flooded", ["link-flood"], Response.CarriesOn),
        new("Link unplugged", ["link-unplug"], Response.CarriesOn),
    ];

    private static string[] Each(string fault) => [.. Enumerable.Range(1, 8).Select(channel => $"{fault}:{channel}")];
}

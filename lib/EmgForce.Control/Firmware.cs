using EmgForce.Control.Linking;
using EmgForce.Control.Storage;
using EmgForce.Devices.Buses;

namespace EmgForce.Control;

/// <summary>Puts a whole device together. A platform's entry point calls this, and then steps the device for ever.</summary>
public static class Firmware
{
    /// <summary>Why a stock runtime refuses an accelerated description.</summary>
    internal const string NoAccelerator = "it is for the accelerated profile, and the board's runtime has no accelerator";

    /// <summary>The description that was stored over the link, or null if there is no whole one.</summary>
    public static BoardSetup? StoredBoard(IStorage storage) => BoardStore.Load(storage);

    /// <summary>A device with its stored model, recalibration by the button and, if the board names a baud rate, its link.</summary>
    public static Device Boot(BoardSetup board, IHardware hardware)
    {
        var device = new Device(board, hardware);
        var models = new ModelStore(device, hardware.Storage, hardware.Checksum);
        models.Boot();
        device.EnableRecalibration(models);
        if (board.Link.Baud > 0)
        {
            device.Service = new LinkService(device, hardware, models);
        }

        return device;
    }

    /// <summary>
    /// For a loop that has ended: holds the limb, and blocks until the actuators have had time to take that. Only the limb is
    /// stepped, so neither the link nor the button can start a motion, and the heartbeat stops even if the limb is what failed.
    /// </summary>
    public static void Halt(Device device, IClock clock)
    {
        const int SlowestBusUs = 200_000;
        device.Limb.Hold();
        for (long nowUs = clock.NowUs(), endUs = nowUs + SlowestBusUs; nowUs < endUs; nowUs = clock.NowUs())
        {
            device.Limb.Step(nowUs);
        }
    }
}

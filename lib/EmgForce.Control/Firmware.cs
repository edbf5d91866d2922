using EmgForce.Control.Calibration;
using EmgForce.Control.Linking;
using EmgForce.Control.Panel;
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

    /// <summary>
    /// A device with its stored model, latches and stop, recalibration by the button and, if the board names a baud rate,
    /// its link.
    /// </summary>
    public static Device Boot(BoardSetup board, IHardware hardware) => Boot(
        new DeviceParts(board, hardware), hardware, board.Link.Baud > 0 ? hardware.OpenSerial(board.Link) : null);

    /// <summary>
    /// For a loop that has ended: holds the limb, and blocks until the actuators have had time to take that. Only the limb is
    /// stepped, so neither the link nor the button can start a motion, and the heartbeat stops even if the limb is what failed.
    /// Then stores any latch that is new, such as that of a crash.
    /// </summary>
    public static void Halt(Device device, IClock clock)
    {
        const int SlowestBusUs = 200_000;
        try
        {
            device.Arbiter.Halt(clock.NowUs());
            for (long nowUs = clock.NowUs(), endUs = nowUs + SlowestBusUs; nowUs < endUs; nowUs = clock.NowUs())
            {
                device.Limb.Step(nowUs);
            }
        }
        finally
        {
            if (device.Flash != null && (device.Flash.LatchesUnsaved || device.Log.Unsaved))
            {
                device.Flash.Save();
            }
        }
    }

    /// <param name="parts">What the device is built from.</param>
    /// <param name="hardware">For its flash and its checksum.</param>
    /// <param name="link">What carries the link, if there is one.</param>
    internal static Device Boot(DeviceParts parts, IHardware hardware, ISerialLine? link)
    {
        var device = new Device(parts);
        var storage = new StallingStorage(hardware.Storage, device);
        var models = new ModelStore(device, storage, hardware.Checksum);
        var lease = new TrialLease(device, models);

        // The history is a single write, and must be stored even if stepping the limb is what crashes.
        device.Flash = new FlashKeeper(device, new FaultHistory(device.Log, hardware.Storage, hardware.Checksum));
        device.Recalibration = new Recalibration(device, models);
        device.Scheduler.Tasks = [new ButtonActions(device, device.Recalibration), device.Recalibration, lease, device.Flash];
        models.Boot();
        device.Scheduler.Enforce();
        if (link != null)
        {
            var files = new FileRequests(device, storage, hardware.Checksum, models, lease, hardware is IAccelerator);
            device.Scheduler.Service = new LinkService(device, link, hardware.Checksum, models, files);
        }

        parts.Speed?.TimeCalls(parts.FrontEnd);
        return device;
    }
}

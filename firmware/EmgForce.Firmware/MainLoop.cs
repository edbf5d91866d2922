using System;
using System.Threading;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using nanoFramework.Runtime.Native;

namespace EmgForce.Esp32;

/// <summary>Boots the stored board and steps it for ever. Whatever escapes holds the limb and resets the processor.</summary>
internal static class MainLoop
{
    /// <summary>Time for the slowest actuator bus to take the hold.</summary>
    private const int HoldUs = 200_000;

    /// <summary>Lets the flashing tool connect to a board whose description fails at every boot.</summary>
    private const int FailedBootPauseMs = 5000;

    public static void Run(Esp32Hardware hardware)
    {
        Device? device = null;
        try
        {
            BoardSetup? board = Firmware.StoredBoard(hardware.Storage);
            if (board == null)
            {
                Console.WriteLine("EmgForce has no board description, so it drives no pin. Install one with `emgforce flash`.");
                return;
            }

            if (board.Profile == RuntimeProfile.Accelerated && hardware is not IAccelerator)
            {
                Console.WriteLine("EmgForce cannot start as " + board.Name + ": " + Firmware.NoAccelerator + ". Run `emgforce flash`.");
                return;
            }

            Console.WriteLine("EmgForce is starting as " + board.Name + ".");
            device = Firmware.Boot(board, hardware);
            hardware.Attach(device);
            while (true)
            {
                device.Step();
            }
        }
        catch (Exception failure)
        {
            Restart(device, hardware.Clock, failure);
        }
    }

    private static void Restart(Device? device, IClock clock, Exception failure)
    {
        try
        {
            if (device != null)
            {
                Hold(device.Limb, clock);
            }

            Console.WriteLine("EmgForce failed and will restart: " + failure.ToString());
            if (device == null)
            {
                Thread.Sleep(FailedBootPauseMs);
            }
        }
        finally
        {
            Power.RebootDevice();
        }
    }

    // Only the limb is stepped. The heartbeat stops meanwhile, so the external watchdog acts even if the limb is what failed.
    private static void Hold(ILimb limb, IClock clock)
    {
        limb.Hold();
        for (long nowUs = clock.NowUs(), endUs = nowUs + HoldUs; nowUs < endUs; nowUs = clock.NowUs())
        {
            limb.Step(nowUs);
        }
    }
}

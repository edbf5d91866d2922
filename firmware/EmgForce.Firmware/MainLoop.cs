using System;
using System.Threading;
using EmgForce.Control;
using EmgForce.Control.Scheduling;
using EmgForce.Devices.Buses;
using nanoFramework.Runtime.Native;

namespace EmgForce.Esp32;

/// <summary>Boots the stored board and steps it for ever. Whatever escapes holds the limb, latches, and resets the processor.</summary>
internal static class MainLoop
{
    private const int ComplaintGapMs = 2000;

    /// <summary>Lets the flashing tool connect to a board whose description fails at every boot.</summary>
    private const int FailedBootPauseMs = 5000;

    public static void Run(Esp32Hardware hardware)
    {
        Device? device = null;
        try
        {
            BoardSetup board = AwaitBoard(hardware);
            Console.WriteLine("EmgForce is starting as " + board.Name + ".");
            device = Firmware.Boot(board, hardware);
            hardware.Attach(device);

            // The scheduler itself, since a call more in every step would cost a stock board 1 % of its time.
            Scheduler scheduler = device.Scheduler;
            while (true)
            {
                scheduler.Step();
            }
        }
        catch (Exception failure)
        {
            Restart(device, hardware.Clock, failure);
        }
    }

    // Without a description no pin is known to be safe, not even an LED's. So the debug port is the only voice, and it
    // repeats itself for a terminal that is opened after the boot.
    private static BoardSetup AwaitBoard(Esp32Hardware hardware)
    {
        while (true)
        {
            BoardSetup? board = Firmware.StoredBoard(hardware.Storage);
            if (board != null && (board.Profile == RuntimeProfile.Stock || hardware is IAccelerator))
            {
                return board;
            }

            Console.WriteLine(board == null
                ? "EmgForce has no board description, so it drives no pin. Install one with `emgforce flash`."
                : "EmgForce cannot start as " + board.Name + ": " + Firmware.NoAccelerator + ". Run `emgforce flash`.");
            Thread.Sleep(ComplaintGapMs);
        }
    }

    private static void Restart(Device? device, IClock clock, Exception failure)
    {
        try
        {
            if (device != null)
            {
                device.LatchCrash();
                Firmware.Halt(device, clock);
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
}

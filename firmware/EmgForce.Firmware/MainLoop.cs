using System;
using System.Threading;
using EmgForce.Control;
using EmgForce.Control.Scheduling;
using EmgForce.Control.Storage;
using EmgForce.Devices.Buses;
using nanoFramework.Runtime.Native;

namespace EmgForce.Esp32;

/// <summary>Boots the stored board and steps it for ever. Whatever escapes holds the limb, latches, and resets the processor.</summary>
internal static class MainLoop
{
    private const int ComplaintGapMs = 2000;

    /// <summary>Lets the flashing tool connect to a board whose description fails at every boot.</summary>
    private const int FailedBootPauseMs = 5000;

    public static void Run(Esp32Hardware hardware, string slot = CarriedBoard.Slot)
    {
        Device? device = null;
        try
        {
            RadioState radios = WifiSettings.Read(hardware.Storage);
            if (radios == RadioState.On && WifiSettings.TurnOff(hardware.Storage))
            {
                Console.WriteLine("EmgForce has turned Wi-Fi off, and will restart.");
                Power.RebootDevice();
                return;
            }

            BoardSetup board = AwaitBoard(hardware, slot);
            Console.WriteLine("EmgForce is starting as " + board.Name + ".");
            device = Firmware.Boot(board, hardware);
            device.Status.Radios = radios;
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
    private static BoardSetup AwaitBoard(Esp32Hardware hardware, string slot)
    {
        while (true)
        {
            BoardSetup? board = CarriedBoard.Newest(hardware.Storage, slot);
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

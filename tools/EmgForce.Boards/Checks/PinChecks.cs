using EmgForce.Control;
using EmgForce.Devices.Buses;

namespace EmgForce.Boards.Checks;

/// <summary>Whether each pin exists, is free, and can do its job.</summary>
internal static class PinChecks
{
    // The most that an ESP32's ADC resolves, at its highest attenuation.
    private const int AdcRangeMv = 3100;

    public static void Run(BoardDescription board, Findings findings)
    {
        IReadOnlyList<Wire> wires = Wiring.Of(board.Setup);
        foreach (IGrouping<int, Wire> pin in wires.GroupBy(wire => wire.Pin))
        {
            string users = string.Join(" and ", pin.Select(wire => wire.Signal));
            bool sharedBus = pin.All(wire => wire.BusLine is not null && wire.BusLine == pin.First().BusLine);
            findings.RefuseIf(pin.Count() > 1 && !sharedBus, $"GPIO {pin.Key} is given to {users}. Give each a pin of its own.");
            string? problem = pin.Select(wire => Problem(wire, board)).FirstOrDefault(found => found is not null);
            findings.RefuseIf(problem is not null, $"GPIO {pin.Key} ({users}) {problem}");
            if (board.Processor.Strapping.Contains(pin.Key) && !board.StrappingChecked.Contains(pin.Key))
            {
                findings.Warnings.Add($"GPIO {pin.Key} ({users}) is a strapping pin: its level at reset decides how the "
                    + $"{board.Processor.Name} boots. Move it, or check that level and list the pin in strapping_checked.");
            }
        }

        Wire[] pwms = [.. wires.Where(wire => wire.Role == PinRole.Pwm)];
        foreach (Wire spare in pwms.Skip(board.Processor.PwmOutputs))
        {
            findings.Refuse($"GPIO {spare.Pin} ({spare.Signal}) is past the {board.Processor.PwmOutputs} PWM outputs that the "
                + "firmware has. Use fewer joints, or a PCA9685.");
        }

        CheckBattery(board.Setup.Panel, findings);
    }

    private static string? Problem(Wire wire, BoardDescription board)
    {
        Processor chip = board.Processor;
        int pin = wire.Pin;
        return wire.Role switch
        {
            _ when !chip.Pins.Contains(pin) => $"does not exist on the {chip.Name}. Choose another pin.",
            _ when chip.Flash.Contains(pin) => $"is wired to the {chip.Name}'s flash. Choose another pin.",
            _ when chip.Psram.Contains(pin) => $"is wired to the PSRAM of an {chip.Name} module. Choose another pin.",
            _ when chip.Console.Contains(pin) =>
                "belongs to the console, which flashing and the debugger need. Choose another pin.",
            PinRole.Output or PinRole.Pwm or PinRole.OpenDrain when chip.InputOnly.Contains(pin) =>
                $"is input-only. Choose a pin below {chip.InputOnly[0]}.",
            PinRole.PulledUpInput when chip.InputOnly.Contains(pin) =>
                $"has no pull-up, so it would float. Choose a pin below {chip.InputOnly[0]}.",
            PinRole.Analog when chip.IsLinux => "cannot be measured, as the Linux host has no ADC. Remove panel.battery.",
            PinRole.Analog when !chip.Adc1.Contains(pin) =>
                $"is not on ADC1. Choose a pin from {chip.Adc1[0]} to {chip.Adc1[^1]}.",
            PinRole.Pwm when board.Linux?.Pwms.All(pwm => pwm.Pin != pin) == true =>
                "has no PWM chip and channel. Add it to linux.pwms.",
            _ when pin == board.Setup.FrontEnd.DataReadyPin && chip.Glitching.Contains(pin) =>
                $"dips low whenever the ADC powers up (an erratum of the {chip.Name}), which looks like a frame. "
                + "Choose another pin.",
            _ => null,
        };
    }

    private static void CheckBattery(PanelSetup panel, Findings findings)
    {
        if (panel.BatteryPin == Pin.None)
        {
            return;
        }

        findings.RefuseIf(panel.BatteryWarnMv <= panel.BatteryStopMv,
            $"The battery would stop the limb at {panel.BatteryStopMv} mV with no warning. Put warn_mv above stop_mv.");
        int warnAtPinMv = panel.BatteryWarnMv * 1000 / panel.BatteryMvPerVolt;
        findings.RefuseIf(warnAtPinMv >= AdcRangeMv,
            $"GPIO {panel.BatteryPin} (battery divider) would see {warnAtPinMv} mV from a low battery, and the ADC ends at "
            + $"{AdcRangeMv} mV. Divide further, and raise mv_per_volt to match.");
    }
}

using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Buses;

namespace EmgForce.Client.SelfTest;

/// <summary>Judges the two inputs that would keep an otherwise sound board from ever arming.</summary>
internal sealed class PanelChecks(PanelSetup panel)
{
    private const string StopStep = "stop switch", BatteryStep = "battery";

    public StepResult Stop(BoardInfo info)
    {
        bool open = Shows(info, Fault.StopPressed);
        return panel.StopPin == Pin.None ? StepResult.Absent(StopStep) : StepResult.Of(
            StopStep, !open, "closed", open ? "open" : "closed",
            $"Release it, or check that it is a normally closed switch from GPIO {panel.StopPin} to ground.");
    }

    /// <param name="onUsb">The board has just been flashed, and may have no battery yet.</param>
    public StepResult Battery(BoardInfo info, bool onUsb)
    {
        bool empty = Shows(info, Fault.BatteryEmpty);
        string actual = Wording.Volts(info.Status.BatteryMv) + (info.Status.BatteryLow && !empty ? ", which is low" : "");
        return panel.BatteryPin == Pin.None ? StepResult.Absent(BatteryStep)
            : empty && onUsb ? StepResult.Skip(BatteryStep, $"{actual}; run 'emgforce device selftest' on the battery")
            : StepResult.Of(
                BatteryStep, !empty, $"over {Wording.Volts(panel.BatteryStopMv)}", actual,
                $"Charge it, off the arm. If a meter disagrees, check the divider on GPIO {panel.BatteryPin}, and mv_per_volt.");
    }

    private static bool Shows(BoardInfo info, Fault fault) => Wording.Faults(info.Causes).Contains(fault);
}

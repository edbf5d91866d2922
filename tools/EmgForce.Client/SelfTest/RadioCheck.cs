using EmgForce.Control;

namespace EmgForce.Client.SelfTest;

/// <summary>Wi-Fi runs on the interpreter's core, so it takes time and memory from the loop.</summary>
internal static class RadioCheck
{
    private const string Step = "radios", Off = "Wi-Fi off";

    public static StepResult Judge(RadioState? radios) => radios switch
    {
        null => StepResult.Skip(Step, "this firmware leaves an ESP32's Wi-Fi on; flash it again"),
        RadioState.Unmanaged => StepResult.Skip(Step, "only a real ESP32 reports them"),
        RadioState.Off or RadioState.On => StepResult.Of(
            Step, radios == RadioState.Off, Off, radios == RadioState.Off ? Off : "Wi-Fi on",
            "The firmware could not store the setting, so the flash is full or worn. Restart the board, and then try another module."),
        _ => StepResult.Of(
            Step, false, Off, "settings that the firmware cannot read",
            "Wi-Fi is probably on. Flash again with the pinned runtime, without --runtime."),
    };
}

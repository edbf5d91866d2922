using EmgForce.Control.Calibration;
using EmgForce.Control.Scheduling;

namespace EmgForce.Control.Panel;

/// <summary>What each gesture does. A gesture that has no row here does nothing.</summary>
internal sealed class ButtonActions(Device device, Recalibration recalibration) : IPeriodicTask
{
    public void Tick(long nowUs) => Act(device.Parts.Panel.TakeGesture());

    public void Act(Gesture gesture)
    {
        device.Arbiter.WantRelease(gesture == Gesture.Hold);
        switch (gesture)
        {
            case Gesture.Press:
                device.Arbiter.NotePress();
                recalibration.Interrupt();
                break;
            case Gesture.LongHold:
                recalibration.Offer();
                break;
            case Gesture.Click:
                recalibration.Confirm();
                break;

            // Clicks are told half a second late, and must not clear a stop that has come since.
            case Gesture.DoubleClick when !device.Arbiter.StoppedSincePress:
                device.Arm();
                break;
            case Gesture.TripleClick:
                recalibration.AskForUndo();
                break;
        }
    }
}

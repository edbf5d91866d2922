using EmgForce.Control.Native;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Control.Panel;

/// <summary>The stop input, button, battery, LED, buzzer and watchdog lines. Pin calls are dear, so they take turns.</summary>
internal sealed class ControlPanel
{
    private const int RecoveryPercent = 104;

    /// <summary>Times the button's gestures on a limb that has no grip.</summary>
    private const int UsualTravelMs = 1000;

    private readonly PanelSetup _setup;
    private readonly DeviceStatus _status;
    private readonly IInputPin? _stop;
    private readonly IInputPin? _buttonPin;
    private readonly IOutputPin? _heartbeat;
    private readonly NativeWatchdog? _watchdog;
    private readonly IAnalogInput? _battery;
    private readonly Button _button;
    private IOutputPin? _enable;
    private int _turn;
    private bool _beatHigh;
    private bool _sagging;
    private bool _empty;
    private int _buttonCause;

    public readonly Indicator Indicator;

    /// <summary>The faults whose cause the panel sees.</summary>
    public int Causes;
    public Gesture Gesture;

    public ControlPanel(PanelSetup setup, LimbSetup limb, IHardware hardware, DeviceStatus status, IAccelerator? accelerator)
    {
        _setup = setup;
        _status = status;
        _stop = setup.StopPin == Pin.None ? null : hardware.OpenInput(setup.StopPin, pullUp: true);
        _buttonPin = setup.ButtonPin == Pin.None ? null : hardware.OpenInput(setup.ButtonPin, pullUp: true);
        _button = new Button(MotionArbiter.SlowDivisor * (limb.GripDof < 0 ? UsualTravelMs : limb.Dofs[limb.GripDof].TravelMs));
        _battery = setup.BatteryPin == Pin.None ? null : hardware.OpenAnalog(setup.BatteryPin);
        if (accelerator == null)
        {
            _heartbeat = OpenLow(setup.HeartbeatPin);
            _enable = OpenLow(setup.EnablePin);
        }
        else
        {
            _watchdog = new NativeWatchdog(accelerator, OpenLow(setup.HeartbeatPin), OpenLow(setup.EnablePin));
        }

        Indicator = new Indicator(OpenLow(setup.LedPin), OpenLow(setup.BuzzerPin), status);

        IOutputPin? OpenLow(int pin) => pin == Pin.None ? null : hardware.OpenOutput(pin, high: false);
    }

    /// <summary>Call it every 25 ms.</summary>
    /// <param name="healthy">Whether the loop is keeping time. Only then does the heartbeat toggle.</param>
    public void Tick(bool healthy)
    {
        _watchdog?.Tick(healthy);
        if (!healthy)
        {
            // The button may have been let go during the stall.
            Gesture = Gesture.None;
        }

        int turn = (_turn + 1) & 3;
        _turn = turn;
        if ((turn & 1) != 0)
        {
            ServeWatchdog(healthy);
            ReadButton();
        }
        else if (turn == 0)
        {
            Indicator.Beat();
        }

        if (_battery != null && ((turn & 1) == 0 || _sagging != _empty))
        {
            ReadBattery(_battery);
        }

        Causes = (_stop != null && _stop.IsHigh() ? 1 << (int)Fault.StopPressed : 0) | (_empty ? 1 << (int)Fault.BatteryEmpty : 0)
            | _buttonCause;
    }

    /// <summary>Clicks are handed over once. The other gestures last until the next sample.</summary>
    public Gesture TakeGesture()
    {
        Gesture gesture = Gesture;
        Gesture = gesture < Gesture.Press ? Gesture.None : gesture;
        return gesture;
    }

    private void ServeWatchdog(bool healthy)
    {
        if (healthy)
        {
            _beatHigh = !_beatHigh;
            _heartbeat?.Write(_beatHigh);
        }

        // Raised once, and kept up through faults: cutting power would drop what the hand holds.
        if (_enable != null)
        {
            _enable.Write(true);
            _enable = null;
        }
    }

    private void ReadButton()
    {
        Gesture gesture = _buttonPin == null ? Gesture.None : _button.Sample(!_buttonPin.IsHigh());
        Gesture = gesture;
        _buttonCause = gesture is Gesture.Overdue or Gesture.LongHold ? 1 << (int)Fault.Button : 0;
    }

    private void ReadBattery(IAnalogInput battery)
    {
        int millivolts = battery.ReadMillivolts() * _setup.BatteryMvPerVolt / 1000;
        _status.BatteryMv = millivolts;
        _status.BatteryLow = 100 * millivolts < _setup.BatteryWarnMv * (_status.BatteryLow ? RecoveryPercent : 100);

        // It takes two readings in a row, since a starting motor pulls the voltage down for a moment.
        bool sagging = 100 * millivolts < _setup.BatteryStopMv * (_empty ? RecoveryPercent : 100);
        if (sagging == _sagging)
        {
            _empty = sagging;
        }

        _sagging = sagging;
    }
}

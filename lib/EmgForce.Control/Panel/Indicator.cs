using EmgForce.Control.Safety;
using EmgForce.Devices.Buses;
using EmgForce.Models.Cuff;

namespace EmgForce.Control.Panel;

/// <summary>Shows the state on the LED and the buzzer, in beats of 100 ms. docs/safety.md lists the patterns.</summary>
internal sealed class Indicator(IOutputPin? led, IOutputPin? buzzer, DeviceStatus status)
{
    private const int CycleBeats = 20;
    private const int BlinkBeats = 4;
    private const int LowBatteryBeats = 100;
    private const int PatternBeats = 24;

    /// <summary>A pause shows once it has lasted this long, as winks in a cycle that fits the most of them.</summary>
    private const int LongPauseBeats = 20, PauseCycleBeats = 30;

    // Of the cuff, read from the right: the model follows it now; and it needs a person.
    private const int FollowsTones = 0b101, NeedsHelpTones = 0b11111_0_1_0_11111;

    private DeviceState _state;
    private int _faults;
    private int _number;
    private int _beat;
    private int _batteryBeat;
    private int _pausedBeats;
    private int _lights;
    private int _tones;
    private CuffTracker? _cuff;
    private int _cuffChanges;
    private int _cuffTones;
    private bool _cuffNeedsHelp;
    private bool _playing;
    private bool _lit;
    private bool _sounding;

    /// <summary>Shows a pattern in place of the state: a bit per beat, lowest first. The lights repeat, and the tones do not.</summary>
    public void Play(int lights, int tones)
    {
        _playing = true;
        _lights = lights;
        _tones = tones;
    }

    public void ShowState() => _playing = false;

    public void Beat()
    {
        if (_playing)
        {
            Write((_lights & 1) != 0, (_tones & 1) != 0);
            _lights = (_lights >> 1) | ((_lights & 1) << (PatternBeats - 1));
            _tones >>= 1;
            return;
        }

        bool changed = status.State != _state || status.Faults != _faults;
        if (changed)
        {
            _state = status.State;
            _faults = status.Faults;
            _beat = 0;
            _number = 0;
            while (_faults >> _number > 1)
            {
                _number++;
            }
        }

        int beat = _beat;
        _beat = (beat + 1) % (CycleBeats + (BlinkBeats * _number));
        bool lit = _state switch
        {
            DeviceState.Active => true,
            DeviceState.Degraded => beat >= 2,
            DeviceState.Ready => beat % 10 < 5,
            DeviceState.NoModel => beat == 0,
            DeviceState.Fault => beat < BlinkBeats * _number && beat % BlinkBeats < BlinkBeats / 2,
            _ => beat % 2 == 0,
        };
        if (status.Hold >= HoldReason.Interference)
        {
            lit = ShowPause(lit);
        }
        else
        {
            _pausedBeats = 0;
        }

        bool sounding = changed && _state is (DeviceState.Fault or DeviceState.Degraded);
        if (status.Cuff != null && status.IsArmed)
        {
            NoteCuff(status.Cuff);

            // The winks of a long pause come first.
            lit &= !_cuffNeedsHelp || _pausedBeats > LongPauseBeats || beat >= CycleBeats / 2;
            sounding |= (_cuffTones & 1) != 0;
            _cuffTones >>= 1;
        }

        if (status.BatteryLow && _state != DeviceState.Fault)
        {
            _batteryBeat = (_batteryBeat + 1) % LowBatteryBeats;
            bool warning = _batteryBeat < 7;
            lit = warning ? _batteryBeat % 2 == 1 : lit;
            sounding |= warning && lit;
        }

        Write(lit, sounding);
    }

    // One wink means degraded, so the reasons count from two.
    private bool ShowPause(bool litForState)
    {
        int beat = _pausedBeats - LongPauseBeats;
        _pausedBeats = beat == PauseCycleBeats - 1 ? LongPauseBeats : _pausedBeats + 1;
        int winks = 2 + (int)status.Hold - (int)HoldReason.Interference;
        return beat < 0 ? litForState : beat >= BlinkBeats * winks || beat % BlinkBeats >= BlinkBeats / 2;
    }

    /// <summary>Starts the tones for any news of the cuff.</summary>
    private void NoteCuff(CuffTracker cuff)
    {
        // Swapped leads and a misfit are the parts of the report above the turn.
        bool needsHelp = cuff.Report >> 8 != 0;
        if (needsHelp && !_cuffNeedsHelp)
        {
            _cuffTones = NeedsHelpTones;
        }
        else if (cuff.Changes != (cuff == _cuff ? _cuffChanges : 0))
        {
            _cuffTones = FollowsTones;
        }

        _cuff = cuff;
        _cuffChanges = cuff.Changes;
        _cuffNeedsHelp = needsHelp;
    }

    private void Write(bool lit, bool sounding)
    {
        if (lit != _lit)
        {
            _lit = lit;
            led?.Write(lit);
        }

        if (sounding != _sounding)
        {
            _sounding = sounding;
            buzzer?.Write(sounding);
        }
    }
}

using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Pca9685;

/// <summary>
/// Hobby servos on a PCA9685. A chip found running, as after a reset of the processor, is left running and its pulses
/// are read back as the joints' positions.
/// </summary>
internal sealed class Pca9685Limb : Limb
{
    private const int Mode1 = 0x00, FirstOutput = 0x06, Prescale = 0xFE;
    private const int AutoIncrement = 0x20, Sleep = 0x10, Restart = 0x80;

    /// <summary>50 Hz, at which a count lasts 122 / 25 µs.</summary>
    private const int Divider = 122, OscillatorMHz = 25;
    private const int WakeUs = 500, PollUs = 36000, ProbeUs = 100000;

    /// <summary>A transfer that took this long met a stuck bus, and each further try stalls the loop as long.</summary>
    private const int StuckUs = 10000, StuckProbeUs = 10000000;

    /// <summary>After longer without pulses a servo may have been moved, and would jump back if given its last.</summary>
    private const int RestoreUs = 1000000;

    /// <summary>17 bytes, which block for 0.4 ms.</summary>
    private const int OutputsPerWrite = 4;

    private readonly II2cDevice _chip;
    private readonly IClock _clock;
    private readonly byte[] _write = new byte[1 + (4 * OutputsPerWrite)];
    private readonly byte[] _read = new byte[4];
    private Stage _stage;
    private int _next;
    private bool _missed;
    private long _dueAtUs;
    private long _heardAtUs;

    public Pca9685Limb(LimbSetup setup, IHardware hardware)
        : base(setup, OscillatorMHz, Divider)
    {
        _chip = hardware.OpenI2c(setup.I2c!, setup.I2cAddress);
        _clock = hardware.Clock;
        Leave(LimbHealth.Starting);
    }

    private enum Stage
    {
        ReadMode, ReadPrescale, ReadOutputs, Sleep, WritePrescale, Wake, Restore, Running,
    }

    protected override bool Drive(long nowUs)
    {
        if (_stage == Stage.Running && (Changed || _next < Joints.Length))
        {
            return WriteGoals(nowUs);
        }

        if (nowUs < _dueAtUs)
        {
            return false;
        }

        if (_stage == Stage.Running || _stage == Stage.ReadMode)
        {
            Poll(nowUs);
        }
        else
        {
            SetUp(nowUs);
        }

        return true;
    }

    private void Poll(long nowUs)
    {
        if (!Transfer(Mode1, 1, 1, nowUs))
        {
            return;
        }

        if ((_read[0] & ~Restart) != AutoIncrement)
        {
            Leave(Health == LimbHealth.Silent ? Health : LimbHealth.Starting);
            _stage = Stage.Sleep;
        }
        else if (_stage == Stage.Running)
        {
            _heardAtUs = nowUs;
            _dueAtUs = nowUs + PollUs;
        }
        else
        {
            _stage = Stage.ReadPrescale;
        }
    }

    private void SetUp(long nowUs)
    {
        switch (_stage)
        {
            case Stage.ReadPrescale when Transfer(Prescale, 1, 1, nowUs):
                _stage = _read[0] == Divider - 1 ? Stage.ReadOutputs : Stage.Sleep;
                break;
            case Stage.ReadOutputs when _next < Joints.Length && Transfer(FirstOutput + (4 * Joints[_next].Output), 1, 4, nowUs):
                int off = _read[2] | (_read[3] << 8);
                Joint joint = Joints[_next++];
                joint.Goal = joint.Sent = Joint.Unknown;
                if ((_read[0] | _read[1]) == 0 && off > 0 && off < 4096)
                {
                    joint.Place(off);
                }

                break;
            case Stage.ReadOutputs when _next == Joints.Length:
                Run(nowUs);
                break;
            case Stage.Sleep when WriteRegister(Mode1, Sleep | AutoIncrement, nowUs):
            case Stage.WritePrescale when WriteRegister(Prescale, Divider - 1, nowUs):
                _stage++;
                break;
            case Stage.Wake when WriteRegister(Mode1, AutoIncrement, nowUs):
                _dueAtUs = _clock.NowUs() + WakeUs;
                _stage++;
                break;
            case Stage.Restore:
                foreach (Joint lost in Joints)
                {
                    lost.Goal = nowUs - _heardAtUs < RestoreUs ? lost.Sent : Joint.Unknown;
                    lost.Sent = Joint.Unknown;
                }

                Run(nowUs);
                _next = 0;
                break;
        }
    }

    /// <summary>Writes the next run of neighbouring outputs that have changed.</summary>
    private bool WriteGoals(long nowUs)
    {
        Joint[] joints = Joints;
        int first = Changed ? 0 : _next;
        Changed = false;
        while (first < joints.Length && joints[first].Goal == joints[first].Sent)
        {
            first++;
        }

        _next = first;
        if (first == joints.Length)
        {
            return true;
        }

        byte[] write = _write;
        int output = joints[first].Output, end = first, count = 1;
        for (; end < joints.Length && count < write.Length; end++, count += 4)
        {
            Joint joint = joints[end];
            if (joint.Goal == joint.Sent || joint.Output != output + end - first)
            {
                break;
            }

            write[count] = 0;
            write[count + 2] = (byte)joint.Goal;
            write[count + 3] = (byte)(joint.Goal >> 8);
        }

        if (Transfer(FirstOutput + (4 * output), count, 0, nowUs))
        {
            for (_next = end; first < end; first++)
            {
                joints[first].Sent = joints[first].Goal;
            }
        }

        return true;
    }

    private void Run(long nowUs)
    {
        foreach (Joint joint in Joints)
        {
            joint.Ready = true;
        }

        _stage = Stage.Running;
        _heardAtUs = nowUs;
        Health = LimbHealth.Good;
    }

    private void Leave(LimbHealth health)
    {
        foreach (Joint joint in Joints)
        {
            joint.Ready = false;
            joint.Freeze();
        }

        _stage = Stage.ReadMode;
        _next = 0;
        Health = health;
    }

    private bool WriteRegister(int register, int value, long nowUs)
    {
        _write[1] = (byte)value;
        return Transfer(register, 2, 0, nowUs);
    }

    /// <summary>A quick failure is tried again at the next step, once.</summary>
    private bool Transfer(int register, int writeCount, int readCount, long nowUs)
    {
        _write[0] = (byte)register;
        if (_chip.Transfer(_write, writeCount, _read, readCount))
        {
            _missed = false;
            return true;
        }

        long afterUs = _clock.NowUs();
        bool stuck = afterUs - nowUs >= StuckUs;
        if (_missed || stuck)
        {
            Leave(LimbHealth.Silent);
            _dueAtUs = afterUs + (stuck ? StuckProbeUs : ProbeUs);
        }

        _missed = true;
        return false;
    }
}

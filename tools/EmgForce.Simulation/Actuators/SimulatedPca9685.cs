using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Actuators;

/// <summary>A PCA9685 with a hobby servo on each joint's output. Transfers take no time here, unless the bus is stuck.</summary>
[Simulates(ActuatorKind.Pca9685)]
internal sealed class SimulatedPca9685 : SimulatedLimb, II2cDevice
{
    private const int Mode1 = 0x00, Outputs = 0x06, LastOutput = 0x45, AllOutputs = 0xFA, Prescale = 0xFE;
    private const int Restart = 0x80, AutoIncrement = 0x20, Sleep = 0x10, FullBit = 0x1000;

    private readonly byte[] _registers = new byte[256];
    private double _settledAtUs;

    public SimulatedPca9685(LimbSetup setup, VirtualClock clock)
        : base(setup, clock) => PowerOn();

    private bool Asleep => (_registers[Mode1] & Sleep) != 0;

    private double CountUs => (_registers[Prescale] + 1) / 25.0;

    public override II2cDevice? OpenI2c(int address) => address == Setup.I2cAddress ? this : null;

    public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount)
    {
        Calls++;
        Clock.Advance(BusStuck ? 1_000_000 : 0);
        CatchUp();
        if (BusStuck || Silent || !Powered)
        {
            return false;
        }

        int pointer = write[0];
        for (int index = 1; index < writeCount; index++, pointer = After(pointer))
        {
            Store(pointer, write[index]);
        }

        for (int index = 0; index < readCount; index++, pointer = After(pointer))
        {
            read[index] = _registers[pointer];
        }

        // Outputs change at the stop condition, so only the state after a whole transfer counts.
        foreach (SimulatedJoint joint in Joints.Where(joint => WidthUs(joint) > 0))
        {
            SimulatedServos.CheckPulse(this, joint, WidthUs(joint));
            if (1e6 / (4096 * CountUs) is < 40 or > 60)
            {
                Violate(LimbViolation.WrongPwmFrequency);
            }
        }

        return true;
    }

    private protected override void PowerOn()
    {
        Array.Clear(_registers);
        _registers[Mode1] = 0x11;
        _registers[Mode1 + 1] = 0x04;
        _registers[Prescale] = 0x1E;
        for (int offHigh = Outputs + 3; offHigh <= LastOutput; offHigh += 4)
        {
            _registers[offHigh] = FullBit >> 8;
        }
    }

    private protected override void Move(double seconds)
    {
        foreach (SimulatedJoint joint in Joints)
        {
            double widthUs = WidthUs(joint);
            joint.Seek(Powered && widthUs > 0 ? widthUs : null, SimulatedServos.UsPerSecond, seconds);
        }
    }

    private int After(int pointer) =>
        (_registers[Mode1] & AutoIncrement) == 0 ? pointer : pointer is LastOutput or 0xFF ? 0 : pointer + 1;

    private void Store(int register, byte value)
    {
        if (register == Prescale && !Asleep)
        {
            Violate(LimbViolation.PrescaleWhileAwake);
        }
        else if (register is (> LastOutput and < AllOutputs) or 0xFF)
        {
            Violate(LimbViolation.UnknownRegister);
        }
        else if (register == Mode1)
        {
            _settledAtUs = Asleep && (value & Sleep) == 0 ? TimeUs + 500 : _settledAtUs;
            _registers[Mode1] = (byte)(value & ~Restart);
        }
        else if (register is >= AllOutputs and < Prescale)
        {
            for (int own = Outputs + register - AllOutputs; own <= LastOutput; own += 4)
            {
                Store(own, value);
            }
        }
        else
        {
            _registers[register] = register == Prescale ? Math.Max(value, (byte)3) : value;
            if (register is >= Outputs and <= LastOutput && TimeUs < _settledAtUs)
            {
                Violate(LimbViolation.OscillatorNotSettled);
            }
        }
    }

    private double WidthUs(SimulatedJoint joint)
    {
        int at = Outputs + (4 * joint.Setup.Output);
        int on = BitConverter.ToUInt16(_registers, at), off = BitConverter.ToUInt16(_registers, at + 2);
        return Asleep || (off & FullBit) != 0 ? 0 : CountUs * ((on & FullBit) != 0 ? 4096 : (off - on) & 0xFFF);
    }
}

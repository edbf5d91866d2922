using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Actuators;

/// <summary>Two kinds of actuator. A fault of one joint strikes only its kind.</summary>
internal sealed class SimulatedMixedLimb : SimulatedLimb
{
    public SimulatedMixedLimb(LimbSetup setup, VirtualClock clock)
        : base(setup, clock)
    {
        Parts = [.. setup.Parts().Select(part => Create(part, clock))];
        Joints = [.. Parts.SelectMany(part => part.Joints)];
    }

    public override IReadOnlyList<SimulatedLimb> Parts { get; }

    public override IReadOnlyList<LimbViolation> Violations => [.. Parts.SelectMany(part => part.Violations).Distinct()];

    public override long Calls => Parts.Sum(part => part.Calls);

    public override IPwmOutput? OpenPwm(int pin, int frequencyHz) =>
        Parts[0].OpenPwm(pin, frequencyHz) ?? Parts[1].OpenPwm(pin, frequencyHz);

    public override void ResetProcessor()
    {
        foreach (SimulatedLimb part in Parts)
        {
            part.ResetProcessor();
        }
    }

    private protected override void FaultsChanged()
    {
        int? joint = FaultyJoint;
        foreach (SimulatedLimb part in Parts)
        {
            bool struck = joint is null || (joint >= 0 && joint < part.Joints.Count);
            part.FaultyJoint = joint;
            part.Enabled = Enabled;
            part.Powered = Powered || !struck;
            part.Silent = Silent && struck && part.Setup.Spec.Answers;
            part.TemperatureC = struck ? TemperatureC : CoolC;
            part.HardwareError = HardwareError && struck;
            joint -= part.Joints.Count;
        }
    }
}

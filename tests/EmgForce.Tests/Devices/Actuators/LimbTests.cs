using EmgForce.Devices.Actuators;
using EmgForce.Simulation.Actuators;
using static EmgForce.Devices.Actuators.ActuatorKind;
using static EmgForce.Tests.Devices.Actuators.LimbRig;

namespace EmgForce.Tests.Devices.Actuators;

[TestClass]
public sealed class LimbTests
{
    public static IEnumerable<ActuatorKind> All => [Servo, Pca9685, HBridge, Dynamixel, AbilityHand, Feetech];

    public static IEnumerable<ActuatorKind> Positioned => All.Except([HBridge]);

    public static IEnumerable<ActuatorKind> Answering => [Pca9685, Dynamixel, AbilityHand, Feetech];

    [TestMethod]
    [DynamicData(nameof(All))]
    public void NothingMovesBeforeTheFirstCommand(ActuatorKind kind)
    {
        var rig = new LimbRig(kind, setup => setup.Dofs[WristDof].Mode = kind == HBridge ? DofMode.Velocity : DofMode.Position);
        rig.Wrist.Position = rig.Wrist.Setup.Min + 1;
        double[] before = rig.Positions;
        rig.Start().Drive(1000, 0, 0);
        rig.AssertAt(before);
        Assert.AreEqual(kind is not (Servo or Pca9685), rig.Wrist.IsDriven);
        rig.AssertLawful();
    }

    [TestMethod]
    [DynamicData(nameof(Positioned))]
    public void VelocityFollowsSpeedDirectionAndLimits(ActuatorKind kind)
    {
        LimbRig rig = new LimbRig(kind).Start();
        rig.Drive(400, -Full / 2, Full);
        rig.Drive(500, 0, 0);
        Assert.AreEqual(-0.2, rig.Share(rig.Wrist), 0.01);
        Assert.AreEqual(0.4, rig.Share(rig.Finger), 0.01);
        Assert.AreEqual(-0.4, rig.Share(rig.Actuators.Joints[2]), 0.01);
        rig.Drive(2000, int.MinValue, int.MaxValue);
        rig.AssertAt([rig.Wrist.Setup.Min, rig.Finger.Setup.Max, rig.Finger.Setup.Min], 0.005);
        rig.Drive(10_000, 20, 0);
        Assert.AreEqual(-0.5 + (10.0 * 20 / Full), rig.Share(rig.Wrist), 0.006, "a crawl is not rounded away");
        rig.AssertLawful();
    }

    [TestMethod]
    [DynamicData(nameof(Positioned))]
    public void PositionModeReturnsAtRestButStaysFrozenAfterAHold(ActuatorKind kind)
    {
        LimbRig rig = new LimbRig(kind, setup => setup.Dofs[WristDof].Mode = DofMode.Position).Start();
        rig.Drive(100, Full / 2, 0);
        Assert.AreEqual(0.1, rig.Share(rig.Wrist), 0.02, "no faster than its travel time");
        rig.Drive(500, Full / 2, 0);
        Assert.AreEqual(0.25, rig.Share(rig.Wrist), 0.01);
        rig.Hold(200);
        rig.Drive(500, 0, 0);
        Assert.AreEqual(0.25, rig.Share(rig.Wrist), 0.01);
        rig.Drive(25, 100, 0);
        rig.Drive(500, 0, 0);
        Assert.AreEqual(0, rig.Share(rig.Wrist), 0.005);
        rig.Run(400, () => rig.Limb.Nudge(WristDof, -Full / 4, rig.Time.NowUs()));
        Assert.AreEqual(-0.1, rig.Share(rig.Wrist), 0.01, "a nudge is a velocity");
    }

    [TestMethod]
    public void AnHBridgeKeepsToItsDutyLimitsAndBrakesAtRest()
    {
        LimbRig rig = new LimbRig(HBridge).Start();
        rig.Drive(50, Full / 2, Full);
        rig.Drive(25, Full / 2, -Full);
        CollectionAssert.AreEqual(new[] { 40.0, -80, 80 },
            rig.Actuators.Joints.Select(joint => Math.Round(joint.Goal.Value)).ToArray());
        rig.Drive(25, 0, 0);
        Assert.IsTrue(rig.Actuators.Joints.All(joint => joint.Goal == 0 && joint.Speed == 0));
        rig.AssertLawful();
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void AServoGoalThatComesWithinAPeriodWaitsAndAHoldDropsIt(bool held)
    {
        LimbRig rig = new LimbRig(Servo).Start();
        rig.Drive(100, Full, Full);
        rig.Limb.Command([Full, Full], rig.Time.NowUs());
        rig.StepUntilIdle();
        long calls = rig.Actuators.Calls;
        rig.Time.Advance(19_999);
        rig.Limb.Command([Full, Full], rig.Time.NowUs());
        rig.StepUntilIdle();
        rig.AssertLawful();
        Assert.AreEqual(calls, rig.Actuators.Calls);

        rig.Time.Advance(1);
        rig.Run(1, held ? rig.Limb.Hold : () => { });
        Assert.AreEqual(held, rig.Actuators.Calls == calls);
        rig.AssertLawful();
    }

    [TestMethod]
    public void TheSimulatedOutputFlagsASecondWriteWithinAPeriod()
    {
        var rig = new LimbRig(Servo);
        EmgForce.Devices.Buses.IPwmOutput output = rig.OpenPwm(rig.Actuators.Joints[0].Setup.Output, 50);
        output.SetPulse(1500);
        rig.Time.Advance(19_999);
        output.SetPulse(1501);
        Assert.AreEqual("PwmBlocked", string.Join(", ", rig.Actuators.Violations));
    }

    [TestMethod]
    [DynamicData(nameof(All))]
    public void AHoldStopsAtOnceAndACommandLapsesIntoOne(ActuatorKind kind)
    {
        LimbRig rig = new LimbRig(kind).Start();
        rig.Drive(100, Full, Full);
        double[] before = rig.Positions;
        rig.Limb.Command([Full, Full], rig.Time.NowUs());
        if (kind != Servo)
        {
            // A servo would get its goal in this very step.
            rig.Limb.Step(rig.Time.NowUs());
        }

        rig.Hold(1000);
        rig.AssertAt(before);

        rig.Drive(100, -Full, -Full);
        rig.Run(100, () => { });
        before = rig.Positions;
        rig.Run(1000, () => { });
        rig.AssertAt(before);
        Assert.IsTrue(rig.Actuators.Joints.All(joint => joint.IsDriven));
    }

    [TestMethod]
    [DataRow(Servo, 0)]
    [DataRow(HBridge, 0)]
    [DataRow(Pca9685, 20)]
    [DataRow(Dynamixel, 40)]
    [DataRow(Feetech, 40)]
    [DataRow(AbilityHand, 40)]
    public void AtRestOnlyPollsUseTheBus(ActuatorKind kind, int callsPerSecond)
    {
        LimbRig rig = new LimbRig(kind).Start().Grip();
        long before = rig.Actuators.Calls;
        rig.Drive(1000, 0, 0);
        Assert.AreEqual(callsPerSecond, rig.Actuators.Calls - before);
    }

    [TestMethod]
    [DataRow(Dynamixel)]
    [DataRow(AbilityHand)]
    public void AGripIsLimitedHeldCutBackAndOpened(ActuatorKind kind)
    {
        LimbRig rig = new LimbRig(kind).Start().Grip();
        Assert.IsLessThanOrEqualTo(0.13 * rig.Span, rig.Finger.Squeeze, "no wind-up");
        rig.Hold(5000);
        Assert.IsInRange(0.85 * GripMa, GripMa + 1, rig.Finger.CurrentMa);

        rig.Actuators.FaultyJoint = kind == Dynamixel ? 1 : null;
        rig.Actuators.TemperatureC = SimulatedLimb.WarmC;
        rig.Await(LimbHealth.Warm, 75);
        Assert.AreEqual(kind == Dynamixel ? 1 : 0, rig.Limb.TroubledJoint);
        rig.Hold(300);
        Assert.IsInRange(0.5 * GripMa, (0.6 * GripMa) + 1, rig.Finger.CurrentMa);

        rig.Actuators.TemperatureC = SimulatedLimb.OverheatedC;
        rig.Await(LimbHealth.Overheated, kind == Dynamixel ? 75 : 10_000);
        rig.Hold(300);
        Assert.IsGreaterThan(0.3 * GripMa, rig.Finger.CurrentMa);
        rig.Open(1500);
        Assert.IsLessThan(-0.1, rig.Share(rig.Finger));

        rig.Actuators.TemperatureC = SimulatedLimb.CoolC;
        rig.Await(LimbHealth.Good, 75);
        Assert.IsInRange(0.85 * GripMa, GripMa + 1, rig.Grip().Finger.CurrentMa);
        rig.AssertLawful();
    }

    [TestMethod]
    [DynamicData(nameof(Answering))]
    public void SilenceIsNoticedWithin75MsAtAnyPhaseAndPace(ActuatorKind kind)
    {
        foreach (int periodUs in new[] { 1000, 4000, 12_500, 17_000, 20_000, 24_000, 25_000 })
        {
            for (int phaseMs = 0; phaseMs < 100; phaseMs += 7)
            {
                LimbRig rig = new LimbRig(kind) { PeriodUs = periodUs }.Start();
                rig.Drive(100 + phaseMs, phaseMs % 2 * Full, 0);
                rig.Actuators.Silent = true;

                // The rig has already waited out a period since its last step, in which the fault might have come.
                rig.Await(LimbHealth.Silent, 75 - (periodUs / 1000));
                rig.AssertLawful();
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Answering))]
    public void AnActuatorThatReturnsDoesNotJump(ActuatorKind kind)
    {
        LimbRig rig = new LimbRig(kind).Start();
        rig.Drive(200, Full, Full);
        rig.Actuators.Silent = true;
        rig.Drive(2000, -Full, -Full);
        double[] before = rig.Positions;
        rig.Actuators.Silent = false;
        rig.Start().Drive(500, 0, 0);
        rig.AssertAt(before);
        rig.Drive(100, Full, 0);
        Assert.AreEqual(before[0] + (0.1 * rig.Span), rig.Wrist.Position, 0.02 * rig.Span);
        rig.AssertLawful();
    }

    [TestMethod]
    public void AStuckI2cBusIsLeftAloneForTenSeconds()
    {
        LimbRig rig = new LimbRig(Pca9685).Start();
        long before = rig.Actuators.Calls;
        rig.Actuators.BusStuck = true;
        rig.Drive(10_000, Full, 0);
        Assert.AreEqual((1, LimbHealth.Silent), (rig.Actuators.Calls - before, rig.Limb.Health));
        rig.Actuators.BusStuck = false;
        rig.Await(LimbHealth.Good, 1200);
    }

    [TestMethod]
    [DynamicData(nameof(All))]
    public void RandomCommandsAndFaultsBreakNoRuleAndAreRecoveredFrom(ActuatorKind kind)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var rig = new LimbRig(kind, setup => setup.Dofs[0].Mode = (DofMode)(kind == HBridge ? 0 : seed % 2))
            {
                PeriodUs = random.Next(2000, 25_000),
            };
            SimulatedLimb actuators = rig.Actuators;
            Action[] events =
            [
                () => actuators.Silent = random.Next(3) == 0,
                () => actuators.HardwareError = random.Next(4) == 0,
                () => actuators.TemperatureC = random.Next(20, 75),
                () => actuators.FaultyJoint = random.Next(2) == 0 ? null : random.Next(3),
                () => rig.Finger.ObjectAt = rig.Finger.Position + random.Next(10),
                () => rig.Hang(random.Next(500)),
                () => rig.Reset(random.Next(50, 500)),
                () => rig.Open(200),
                () => rig.Hold(200),
                actuators.PowerCycle,
            ];
            for (int round = 0; round < 25; round++)
            {
                events[random.Next(events.Length)]();
                rig.Drive(random.Next(1000), random.Next(-5000, 5000), random.Next(-5000, 5000));
            }

            (actuators.Silent, actuators.HardwareError, actuators.TemperatureC) = (false, false, SimulatedLimb.CoolC);
            rig.Hold(1000);
            rig.Await(LimbHealth.Good, 8000);
            rig.Drive(1500, -Full, 0);
            Assert.AreEqual(-0.5, rig.Share(rig.Wrist), 0.01, $"seed {seed}");
            rig.AssertLawful();
        }
    }

    [TestMethod]
    [DataRow(Dynamixel)]
    [DataRow(AbilityHand)]
    [DataRow(Feetech)]
    public void OneDamagedReplyIsForgivenAndEndlessNoiseIsSilence(ActuatorKind kind)
    {
        LimbRig rig = new LimbRig(kind).Start().Grip();
        var line = (SimulatedSerialLimb)rig.Actuators;
        var random = new Random(1);
        double[] before = rig.Positions;
        for (int round = 0; round < 100; round++)
        {
            line.Noise = reply =>
            {
                reply[random.Next(reply.Length)] ^= (byte)random.Next(1, 256);
                line.Noise = null;
                return reply;
            };
            rig.Run(200, () => Assert.AreEqual(LimbHealth.Good, rig.Limb.Health));
        }

        line.Noise = reply => random.GetItems<byte>([0xFF, 0xFD, 0x55, 0x7E, 0x7D, 0, 1, 8], random.Next(reply.Length + 9));
        rig.Await(LimbHealth.Silent, 100);
        rig.Hold(20_000);
        line.Noise = null;
        rig.Start().AssertAt(before);
    }
}

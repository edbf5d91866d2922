using System.Text.Json;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Client.SelfTest;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Imu;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Device;

[TestClass]
public sealed class SelfTestTests
{
    [TestMethod]
    [DataRow("devkit-servo")]
    [DataRow("s3-dynamixel")]
    [DataRow("s3-hand-wrist")]
    [DataRow("cerelog-esp-eeg")]
    [DataRow("cerelog-srb1")]
    public void ASoundBoardPassesAndIsLeftAsItWas(string board)
    {
        using var desk = new Desk(board);
        JsonElement[] steps = [.. desk.Json("selftest").GetProperty("steps").EnumerateArray()];
        Assert.AreEqual(
            "ID, read-back, DRDY rate, test signal, noise, electrodes, IMU, stop switch, battery, actuators, radios, processor",
            string.Join(", ", steps.Select(step => step.GetProperty("step").GetString())));
        Assert.HasCount(BoardSelfTest.Steps, steps);
        Assert.IsTrue(steps.Take(6).All(step => step.GetProperty("verdict").GetString() == "pass"));
        Assert.IsFalse(desk.Json("info").GetProperty("stopped").GetBoolean());
    }

    [TestMethod]
    [DataRow("spi-swapped", "ID", "got 0x00", "MOSI (GPIO")]
    [DataRow("spi-ones", "ID", "got 0xFF", "CS (GPIO")]
    [DataRow("clock-phase", "ID", "got 0x1F", "SPI mode 1")]
    [DataRow("drdy-open", "DRDY rate", "no frames", "DRDY (GPIO")]
    [DataRow("drdy-low", "DRDY rate", "expected", "DRDY (GPIO")]
    [DataRow("dropped-frames:20", "DRDY rate", "missed", "DRDY (GPIO")]
    [DataRow("noisy-supply", "noise", "µV rms", "analog supply")]
    [DataRow("electrode-off:3", "electrodes", "electrode off on channel 3", "clean skin")]
    [DataRow("electrode-flat", "noise, electrodes", "a dead amplifier on channel 1", "The amplifier is dead")]
    [DataRow("electrode-shorted", "electrodes", "shorted inputs on channel 1", "The inputs are shorted")]
    [DataRow("electrode-shorted:5", "electrodes", "shorted inputs on channel 5", "The inputs are shorted")]
    [DataRow("electrode-railed", "electrodes", "out of range", "bias electrode")]
    [DataRow("imu-gone", "IMU", "expected an", "GPIO")]
    [DataRow("stop", "stop switch", "got open", "normally closed switch from GPIO")]
    [DataRow("battery-empty", "battery", "expected over", "divider on GPIO")]
    [DataRow("actuator-silent:2", "actuators", "joint 2: does not answer", "TX (GPIO 40)")]
    public void NamesTheStepTheValuesAndTheCause(string fault, string step, string values, string cause)
    {
        using var desk = new Desk("s3-dynamixel", faults: fault);
        Outcome outcome = desk.Device("selftest");
        outcome.FailedSaying($"failed at: {step}.");
        Assert.Contains(values, outcome.Output);
        Assert.Contains(cause, outcome.Output);
    }

    [TestMethod]
    [DataRow(0x3D, "That is its magnetometer's")]
    [DataRow(0x71, "Another chip")]
    [DataRow(0x47, "Another chip may be fitted than imu.kind names, such as an ICM-42688-P.")]
    [DataRow(0x68, "Check its supply")]
    [DataRow(0xFF, "Check its supply")]
    public void TheIdOfASilentImuPointsToTheCause(int id, string cause) => Assert.StartsWith(
        cause, new WiringAdvice(BoardCatalog.Load("s3-dynamixel").Setup).For(new ImuInfo(ImuKind.Lsm9Ds1, ImuState.Missing, id)));

    [TestMethod]
    public void WiFiThatIsOnFailsIt()
    {
        using var desk = new Desk();
        desk.Server.Invoke(board => board.Device.Status.Radios = RadioState.On);
        Outcome outcome = desk.Device("selftest");
        outcome.FailedSaying("failed at: radios.");
        Assert.Contains("got Wi-Fi on", outcome.Output);
    }

    [TestMethod]
    public void AdviceIsForTheKindThatTheJointIsOf()
    {
        var advice = new WiringAdvice(BoardCatalog.Load("s3-hand-wrist").Setup);
        Assert.Contains("TX (GPIO 40)", advice.For(new LimbInfo(default, [], 0, LimbHealth.Silent, 4)));
        Assert.DoesNotContain("TX", advice.For(new LimbInfo(default, [], 0, LimbHealth.Silent, 5)));
        Assert.AreEqual(("", " on GPIO 42"), (advice.Outputs(0), advice.Outputs(1)));
    }

    [TestMethod]
    public void AnElectrodeOfAReferentialBoardIsNamedByItsInputs()
    {
        using var desk = new Desk("cerelog-srb1", faults: ["electrode-off:2", "electrode-railed:3"]);
        string output = desk.Device("selftest").Output;
        Assert.Contains("electrode off on channel 2;", output);
        Assert.Contains("on channel 3", output);
        Assert.Contains("Channel 2 is input 3 minus input 4.", output);
    }

    [TestMethod]
    public void AStopThatWasReleasedPassesAndStaysLatched()
    {
        using var desk = new Desk("s3-dynamixel", faults: "stop@0+0.5");
        Assert.Contains("pass  stop switch", desk.Device("selftest").Succeeded().Output);
        JsonElement info = desk.Json("info");
        Assert.AreEqual("stop_pressed", info.GetProperty("latched_faults").EnumerateArray().Single().GetString());
        Assert.AreEqual("lsm9ds1", info.GetProperty("imu").GetProperty("kind").GetString());
    }

    [TestMethod]
    public void MovesOnlyWhenAskedAndAStoppedBoardStaysStopped()
    {
        using var desk = new Desk("s3-dynamixel");
        desk.Device("stop").Succeeded();
        Desk.Await(() => desk.Server.Invoke(board => board.NowUs) > 1_000_000);
        HashSet<int> moved = [];
        desk.Server.Invoke(board =>
        {
            double[] start = [.. board.Limb.Joints.Select(joint => joint.Position)];
            board.Observer = () =>
                moved.UnionWith(Enumerable.Range(0, start.Length).Where(j => board.Limb.Joints[j].Position != start[j]));
        });
        desk.Device("selftest").Succeeded();
        Assert.AreEqual(0, desk.Server.Invoke(_ => moved.Count));
        desk.Device("selftest", "--move").Succeeded();
        Assert.AreEqual(desk.Setup.Limb.Dofs.Sum(dof => dof.Joints.Length), desk.Server.Invoke(_ => moved.Count));
        Assert.IsTrue(desk.Json("info").GetProperty("stopped").GetBoolean());
    }
}

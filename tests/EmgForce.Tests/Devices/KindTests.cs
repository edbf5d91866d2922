using System.Text.RegularExpressions;
using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Imu;
using EmgForce.Simulation;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Imu;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Devices;

/// <summary>A kind of actuator or IMU is its driver with its spec, its simulated part, and one registration.</summary>
[TestClass]
public sealed class KindTests
{
    [TestMethod]
    [DataRow(nameof(ActuatorKind), "Limbs.cs")]
    [DataRow(nameof(ImuKind), "Imus.cs")]
    public void OnlyTheRegistrationNamesAKind(string kinds, string registration)
    {
        var naming = new Regex($@"(?<!\[Simulates\()\b{kinds}\.(?!None\b)\w|using static [\w.]+\.{kinds};");
        IEnumerable<string> files = ((string[])["lib", "firmware", "tools"])
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Needs.RepositoryRoot, folder), "*.cs", SearchOption.AllDirectories))
            .Where(path => naming.IsMatch(File.ReadAllText(path))).Select(Path.GetFileName);

        // Replaying a recording makes up a board, and so has to choose its parts.
        Assert.AreEqual($"{registration} ReplayHardware.cs", string.Join(' ', files.Order()), "Ask the kind's spec instead.");
    }

    [TestMethod]
    public void EveryKindHasASpecAndASimulatedPart()
    {
        foreach (ActuatorKind kind in Enum.GetValues<ActuatorKind>())
        {
            var setup = new LimbSetup { Kind = kind, Uart = new() { Baud = 115_200 } };
            Assert.AreEqual(kind == ActuatorKind.None, setup.Spec.Bus == ActuatorBus.None);
            Assert.AreEqual(kind == ActuatorKind.None, SimulatedLimb.Create(setup, new VirtualClock()).GetType() == typeof(SimulatedLimb));
        }

        foreach (ImuKind kind in Enum.GetValues<ImuKind>().Except([ImuKind.None]))
        {
            var setup = new ImuSetup { Kind = kind, I2c = new(), Select = 1, MagnetometerSelect = 2 };
            var imu = SimulatedImu.Create(setup, new VirtualClock(), new LiveWearer(1, new WearerSettings()));
            Assert.IsNotNull(imu.OpenI2c(1));
            Assert.AreEqual(setup.Spec.Magnetometer is null, imu.OpenI2c(2) is null);
        }
    }

    [TestMethod]
    [DataRow(99, 1)]
    [DataRow(1, 99)]
    public void AnUnknownKindIsNeitherReadNorBooted(int actuator, int imu)
    {
        BoardSetup setup = BoardCatalog.Load("devkit-servo").Setup;
        var board = new SimulatedBoard(setup);
        board.Reset();
        (setup.Limb.Kind, setup.Imu.Kind) = ((ActuatorKind)actuator, (ImuKind)imu);
        Assert.Contains("does not know", Assert.ThrowsExactly<BadDataException>(() => BoardFile.Read(BoardFile.Write(setup))).Message);
        Assert.ThrowsExactly<BadDataException>(board.Reboot);
    }
}

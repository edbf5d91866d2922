using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Buses;
using EmgForce.Doubles;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Safety;

namespace EmgForce.Tests.Esp32;

/// <summary>The real entry point and adapters, over the doubles and the simulated parts.</summary>
[TestClass]
public sealed class BootTests
{
    [TestMethod]
    [DataRow("devkit-servo", false)]
    [DataRow("devkit-servo", true)]
    [DataRow("ability-hand", false)]
    [DataRow("s3-hbridge", false)]
    [DataRow("s3-dynamixel", false)]
    [DataRow("s3-accelerated", false)]
    public void TheHandArmsAndMovesAndAnExceptionHoldsItAndReboots(string name, bool onI2c)
    {
        BoardSetup setup = BoardCatalog.Load(name).Setup;
        if (onI2c)
        {
            BoardSetup donor = BoardCatalog.Load("raspberry-pi").Setup;
            (setup.Imu, setup.Limb) = (donor.Imu, donor.Limb);
            setup.Imu.I2c = setup.Limb.I2c = new I2cBus { Number = 2, DataPin = 13, ClockPin = 14 };
        }

        // Without the external watchdog, only the firmware can stop the limb.
        setup.Panel.HeartbeatPin = Pin.None;
        SimulatedBoard board = WornBoard.Start(setup);
        SimulatedJoint grip = board.Limb.Joints.First(joint => joint.Dof == setup.Limb.GripDof);
        double atRest = grip.Position, range = grip.Setup.Max - grip.Setup.Min;
        long graspAtUs = board.NowUs + 5_000_000, failedAtUs = 0;
        bool movedEarly = false;
        Esp32Double chip = Wire(board, setup, () =>
        {
            bool moved = Math.Abs(grip.Position - atRest) > 0.05 * (name == "s3-hbridge" ? 1 : range);
            movedEarly |= moved && board.NowUs < graspAtUs;
            board.Grasp(board.NowUs < graspAtUs ? 0 : 0.8);
            if (failedAtUs == 0 && (moved || board.NowUs > graspAtUs + 2_000_000))
            {
                failedAtUs = board.NowUs;
                throw new InvalidOperationException(moved ? "Failed in motion." : "It never moved.");
            }
        });

        bool accelerated = setup.Profile == RuntimeProfile.Accelerated;
        chip.RunMain(accelerated);

        CollectionAssert.AreEqual(accelerated ? new[] { 1, 3_600_000, 10, 48, 9, 47, 2 } : null, chip.AcceleratorWiring);
        Assert.AreEqual(accelerated ? 2000 : 0, chip.AcceleratorRateHz);
        Assert.Contains("Failed in motion.", chip.DebugLines[^1]);
        Assert.IsFalse(movedEarly);
        Assert.AreEqual((1, 0), (chip.Reboots, chip.PostedEvents));
        Assert.IsLessThan(250_000, board.NowUs - failedAtUs);
        double held = grip.Position;
        board.Pass(board.NowUs + 100_000);
        Assert.AreEqual(held, grip.Position, 0.01 * (name == "s3-hbridge" ? 1 : range));
        Assert.IsEmpty(board.Limb.Violations);

        board.Reboot();
        Assert.IsTrue(board.Shows(EmgForce.Control.Safety.Fault.Crash));
    }

    [TestMethod]
    [DataRow("devkit-servo", 0, "no board description")]
    [DataRow("devkit-servo", 40, "no board description")]
    [DataRow("s3-accelerated", int.MaxValue, "has no accelerator")]
    public void WithoutAUsableDescriptionItDrivesNoPinAndKeepsSayingSoUntilOneIsStored(string stored, int bytes, string complaint)
    {
        var board = new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup);
        void Store(byte[] file, int most) => board.Storage.Write("board", file, 0, Math.Min(file.Length, most), append: false);
        Esp32Double chip = null;
        int? pinsWhileWaiting = null;
        chip = Wire(board, null, () =>
        {
            if (chip.DebugLines.Count == 3)
            {
                pinsWhileWaiting = chip.UsedPins.Count;
                Store(BoardFile.Write(board.Setup), int.MaxValue);
            }
            else if (chip.DebugLines.Count == 4)
            {
                throw new InvalidOperationException("Enough.");
            }
        });
        if (bytes > 0)
        {
            Store(BoardFile.Write(BoardCatalog.Load(stored).Setup), bytes);
        }

        chip.RunMain();

        Assert.AreEqual(0, pinsWhileWaiting);
        Assert.AreEqual(3, chip.DebugLines.Take(3).Count(line => line.Contains(complaint, StringComparison.Ordinal)));
        Assert.Contains("starting as devkit-servo", chip.DebugLines[3]);
    }

    [TestMethod]
    public void TheEnableLineRisesAgainAfterTheNativeWatchdogHasDroppedIt()
    {
        BoardSetup setup = BoardCatalog.Load("s3-accelerated").Setup;
        setup.Panel.HeartbeatPin = Pin.None;
        var board = new SimulatedBoard(setup);
        List<bool> enabled = [];
        Wire(board, setup, () =>
        {
            if (enabled.Count == 0 && board.NowUs > 1_000_000)
            {
                enabled.Add(board.Panel.ActuatorsEnabled);
                board.Pass(board.NowUs + 200_000);
                enabled.Add(board.Panel.ActuatorsEnabled);
            }
            else if (enabled.Count == 2 && board.NowUs > 1_500_000)
            {
                enabled.Add(board.Panel.ActuatorsEnabled);
                throw new InvalidOperationException("Enough.");
            }
        }).RunMain(accelerated: true);

        Assert.AreEqual("True False True", string.Join(' ', enabled));
    }

    [TestMethod]
    public void AFailedBootSaysWhyAndPausesBeforeItReboots()
    {
        BoardSetup stored = BoardCatalog.Load("cerelog-esp-eeg").Setup;
        stored.Link.Number = 1;
        var board = new SimulatedBoard(BoardCatalog.Load("cerelog-esp-eeg").Setup);
        Esp32Double chip = Wire(board, stored, () => { });

        chip.RunMain();

        Assert.Contains("COM1", chip.DebugLines[^1]);
        Assert.AreEqual(1, chip.Reboots);
        Assert.IsGreaterThan(5_000_000, board.NowUs);
    }

    [TestMethod]
    public void FilesAreReplacedAndAppendedTo()
    {
        IStorage storage = Adapters().Storage;
        Assert.IsNull(storage.Read("file"));
        Assert.IsTrue(storage.Write("file", [9, 9, 9, 9], 0, 4, append: false));
        Assert.IsTrue(storage.Write("file", [0, 1, 2], 1, 2, append: false));
        Assert.IsTrue(storage.Write("file", [3, 4], 0, 1, append: true));
        CollectionAssert.AreEqual(new byte[] { 1, 2, 3 }, storage.Read("file"));
    }

    [TestMethod]
    [DataRow(3, 0)]
    [DataRow(3, 200)]
    [DataRow(0, 32_767)]
    [DataRow(0, 32_768)]
    [DataRow(32_768, 9)]
    public void TheChecksumKeepsWithinWhatTheNativeOneCanDo(int offset, int count)
    {
        byte[] bytes = new byte[offset + count];
        new Random(1).NextBytes(bytes);
        Assert.AreEqual(Crc32.Append(0, bytes, offset, count), Adapters().Checksum.Compute(bytes, offset, count));
    }

    private static IHardware Adapters() => Wire(new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup), null, () => { }).Adapters();

    private static Esp32Double Wire(SimulatedBoard board, BoardSetup stored, Action asTimePasses)
    {
        if (stored != null)
        {
            byte[] file = BoardFile.Write(stored);
            board.Storage.Write("board", file, 0, file.Length, append: false);
        }

        board.Reset();
        return new Esp32Double(board, board.Setup.Name.StartsWith("s3", StringComparison.Ordinal), us =>
        {
            board.Pass(board.NowUs + us);
            asTimePasses();
        })
        {
            Accelerator = board.Accelerator,
        };
    }
}

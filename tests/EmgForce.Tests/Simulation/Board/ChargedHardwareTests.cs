using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Buses;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Imu;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Simulation.Board;

[TestClass]
public sealed class ChargedHardwareTests
{
    // Round figures for the costs below: an instruction takes 2 µs.
    private const double BusUs = 50, NativeUs = 20;

    [TestMethod]
    [DataRow("i2c", (2 * 103) + (5 * BusUs) + (17 * 22.5))]
    [DataRow("stuck", (2 * 103) + (5 * BusUs) + (17 * 22.5) + 1e6)]
    [DataRow("fifo fits", (2 * 12) + BusUs)]
    [DataRow("fifo full", (2 * 12) + BusUs + (100 * 1e7 / 460_800))]
    [DataRow("checksum", (2 * 56) + NativeUs + 20)]
    [DataRow("flash", (2 * 6) + NativeUs + 60_000)]
    public void ACallTakesItsTime(string call, double expectedUs)
    {
        using var context = new MeteredContext();
        Assert.AreEqual(expectedUs, (long)context.Invoke(Time, call), 2);
    }

    private static long Time(string call)
    {
        BoardSetup setup = BoardCatalog.Load("devkit-servo").Setup;
        var bus = new I2cBus { Number = 1, DataPin = 100, ClockPin = 101 };
        setup.Imu = new() { Kind = EmgForce.Devices.Imu.ImuKind.Mpu6886, I2c = bus, Select = 0x68 };
        var costs = new ProcessorCosts { InstructionsPerSecond = 500_000, BusCallUs = BusUs, NativeCallUs = NativeUs };
        var board = new SimulatedBoard(setup, costs: costs);
        var hardware = new ChargedHardware(board, board.Processor);
        board.Reset();
        II2cDevice imu = hardware.OpenI2c(bus, 0x68);
        ISerialLine link = hardware.OpenSerial(setup.Link);
        board.Imu.Fault = call == "stuck" ? ImuFault.BusStuck : ImuFault.None;
        byte[] bytes = new byte[256];
        board.Processor.SkipExecuted();
        long startUs = board.NowUs;
        Action act = call switch
        {
            "i2c" or "stuck" => () => imu.Transfer(bytes, 1, bytes, 14),
            "fifo fits" => () => link.Write(bytes, 0, 128),
            "fifo full" => () => link.Write(bytes, 0, 228),
            "checksum" => () => hardware.Compute(bytes, 0, 200),
            _ => () => hardware.Write("file", bytes, 0, 10, append: false),
        };
        act();
        return board.NowUs - startUs;
    }
}

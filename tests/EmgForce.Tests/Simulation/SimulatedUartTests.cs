using EmgForce.Simulation;

namespace EmgForce.Tests.Simulation;

[TestClass]
public sealed class SimulatedUartTests
{
    private readonly VirtualClock _clock = new();
    private readonly byte[] _bytes = new byte[400];

    [TestMethod]
    public void BytesTakeTenBitTimesAndAWriteBeyondTheFifoBlocks()
    {
        var uart = new SimulatedUart(_clock, 100_000);
        uart.Write(_bytes, 0, 128);
        Assert.AreEqual((0, 0), (uart.BlockedWrites, uart.Far.Read(_bytes, 0, 400)));
        uart.Write(_bytes, 0, 10);
        Assert.AreEqual((1, 1000, 10), (uart.BlockedWrites, _clock.NowUs(), uart.Far.Read(_bytes, 0, 400)));
    }

    [TestMethod]
    public void AFullReceiveBufferLosesTheNewestBytes()
    {
        var uart = new SimulatedUart(_clock, 100_000, receiveBufferBytes: 4);
        uart.Far.Write([1, 2, 3, 4, 5, 6, 7], 0, 7);
        _clock.Advance(600);
        Assert.AreEqual("01020304", Convert.ToHexString(_bytes, 0, uart.Read(_bytes, 0, 400)));
        Assert.AreEqual((2, 1), (uart.OverrunBytes, uart.IncomingBytes));
    }
}

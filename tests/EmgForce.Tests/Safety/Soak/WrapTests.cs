using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control.Linking;
using EmgForce.Control.Safety;
using EmgForce.Control.Storage;
using EmgForce.Link;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Safety.Soak;

/// <summary>The wraps and drifts that one long run would meet only by luck, or never.</summary>
[TestClass]
public sealed class WrapTests
{
    [TestMethod]
    public void ATokenLivesEquallyLongAtEveryMomentOfSevenWeeks()
    {
        const long LifeUs = 1000L * Protocol.TokenLifeMs;
        var tokens = new Tokens();
        int wrong = 0;
        for (long nowUs = 123_456; nowUs < (1000L << 32) + LifeUs; nowUs += LifeUs)
        {
            int token = tokens.Issue(nowUs);
            wrong += tokens.IsFresh(token, nowUs + LifeUs) && !tokens.IsFresh(token, nowUs + LifeUs + 1000) ? 0 : 1;
        }

        Assert.AreEqual(0, wrong);
    }

    [TestMethod]
    public void TheNewestFaultHistoryIsFoundAfterAnyNumberOfSavesAndRestarts()
    {
        var storage = new SimulatedStorage();
        for (int run = 0; run < ushort.MaxValue + 4; run++)
        {
            var log = new FaultLog();
            var history = new FaultHistory(log, storage, new ManagedChecksum());
            log.Add(Fault.Imu, nowUs: run * 1_000_000L, detail: 0);
            history.Save(kept: 0);
            if (run > 0 && (short)run is < short.MinValue + 3 or (> -3 and < 3) or > short.MaxValue - 3)
            {
                LoggedFault before = BoardClient.ReadLog(new ByteReader(log.Bytes, 0, log.Length))[^2];
                Assert.AreEqual((1, run - 1), (before.RunsAgo, before.TimeS));
            }
        }
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(0.03)]
    [DataRow(0.06)]
    public void StatusesReachAClientThatComesAfterYears(double phaseS)
    {
        SimulatedBoard board = WornBoard.Armed("devkit-servo");
        board.Run(phaseS);
        board.Device.Status.Decisions += int.MinValue;
        var client = new Subscriber(board);
        board.Run(0.5);
        Assert.IsGreaterThanOrEqualTo(6, client.Statuses);
    }

    [TestMethod]
    public void TheIndexKeepsTimeWhenTheChipsRestartBehindABacklog()
    {
        var board = new SimulatedBoard(BoardCatalog.Load("s3-accelerated").Setup);
        double LeadS()
        {
            board.Run(2);
            int decisions = board.Device.Status.Decisions;
            Assert.IsTrue(board.RunUntil(() => board.Device.Status.Decisions != decisions, 0.1));
            return ((double)board.Device.Status.LastSample / board.Setup.FrontEnd.RateHz) - (board.NowUs / 1e6);
        }

        double beforeS = LeadS();
        board.Inject("loop-overrun@0+0.8");
        board.Inject("drdy-high@0.79+0.1");
        Assert.AreEqual(beforeS, LeadS(), 0.015);
    }

    [TestMethod]
    public void NoFrameIsReadTwiceLongAfterAGlitchOnDrdy()
    {
        SimulatedBoard board = WornBoard.Armed("raspberry-pi");
        _ = new Subscriber(board);
        long ExtraFrames()
        {
            int decisions = board.Device.Status.Decisions;
            Assert.IsTrue(board.RunUntil(() => board.Device.Status.Decisions != decisions, 0.1));
            return board.Device.Status.LastSample - board.FrontEnd.ConvertedFrames;
        }

        for (int glitch = 0; glitch < 40; glitch++)
        {
            board.Inject(new InjectedFault(FaultKind.DrdyLow, StartS: 0.0013 * glitch, Seconds: 0.00002 * (2 + (glitch % 5))));
            board.Run(1.5);
            long before = ExtraFrames();
            board.Run(2);
            Assert.AreEqual(before, ExtraFrames(), $"Glitch {glitch}");
        }
    }

    [TestMethod]
    [DataRow(int.MaxValue, int.MinValue + 2)]
    [DataRow(-1, 2)]
    public void TheClientFollowsTheIndexRoundInEitherStream(int before, int after)
    {
        TelemetryDecoder samples = new(), statuses = new();
        long first = Block(samples, before).FirstSample;
        SampleBlock block = Block(samples, after);
        Assert.AreEqual((first + 3, 2L, false), (block.FirstSample, block.Missing, block.Restarted));
        Assert.AreEqual((-2, true), (block.Counts[0][0], block.Bridged[0]));
        Assert.AreEqual((first, first + 3), (Status(statuses, before).LastSample, Status(statuses, after).LastSample));
    }

    [TestMethod]
    [DataRow(1_000_000)]
    [DataRow(int.MaxValue)]
    [DataRow(int.MinValue + 1000)]
    [DataRow(-10_000_000)]
    public void ARestartAfterWeeksIsNotTakenForWeeksOfLostSamples(int before)
    {
        var decoder = new TelemetryDecoder();
        Block(decoder, before);
        SampleBlock block = Block(decoder, 100);
        Assert.AreEqual((100L, 0L, true), (block.FirstSample, block.Missing, block.Restarted));
    }

    private static SampleBlock Block(TelemetryDecoder decoder, int first) => (SampleBlock)Read(
        decoder, MessageType.Samples,
        [.. BitConverter.GetBytes(first), 1, 250, 0, 1, 6, 3, 1, 0, .. new byte[19], 0, 0, 0, 0xFF, 0xFF, 0xFE, 99]);

    private static BoardStatus Status(TelemetryDecoder decoder, int last) =>
        (BoardStatus)Read(decoder, MessageType.Status, [.. BitConverter.GetBytes(last), .. new byte[11]]);

    private static Telemetry Read(TelemetryDecoder decoder, MessageType type, byte[] payload) =>
        decoder.Read(type, new ByteReader(payload, 0, payload.Length));
}

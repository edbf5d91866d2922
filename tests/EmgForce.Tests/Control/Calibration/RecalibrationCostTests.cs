using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Safety;

namespace EmgForce.Tests.Control.Calibration;

[TestClass]
public sealed class RecalibrationCostTests
{
    [TestMethod]
    [DataRow("s3-servo", true)]
    [DataRow("devkit-servo", true)]
    [DataRow("devkit-servo", false)]
    public void AStockBoardKeepsItsFramesHeartbeatAndReserve(string name, bool hasModel)
    {
        using var context = new MeteredContext();

        // A model that takes the IMU needs the most heap.
        BoardSetup setup = BoardCatalog.Load(name).Setup;
        byte[]? model = hasModel ? WornBoard.ModelFor(setup, "mlp", armMoves: true).Bytes : null;
        int heapBytes = NanoHeap.RuntimeBytes + (int)context.Invoke(Recalibrate, name, model)!;
        double mostBytes = model is null ? 0.85 * 110 * 1024 : LoadPrediction.Of(setup, model, WornBoard.SpeedOf(setup)).HeapBytes;
        Console.WriteLine($"{heapBytes} bytes of heap, with {mostBytes} allowed");
        Assert.IsLessThanOrEqualTo(mostBytes, heapBytes);
    }

    private static int Recalibrate(string name, byte[]? model)
    {
        BoardSetup setup = BoardCatalog.Load(name).Setup;
        var wearer = new LiveWearer(5, new WearerSettings { ArmMoves = model != null });
        var board = new SimulatedBoard(setup, wearer, costs: ProcessorCosts.Of(WornBoard.SpeedOf(setup)));
        if (model != null)
        {
            board.Install(model);
        }

        DeviceStatus status = board.Device.Status;
        board.Inject("cuff-turned:2");
        board.Run(1);
        board.PressToRecalibrate();
        Assert.IsTrue(board.RunUntil(() => status.Recalibration == RecalibrationPhase.Showing, 12), board.Describe());
        int heapBytes = 0, lost = status.LostFrames;
        (double Seconds, long QuietUs) Pass(RecalibrationPhase phase, double sliceS)
        {
            long startUs = board.NowUs, quietUs = 0;
            board.Observer = () => quietUs = Math.Max(quietUs, board.NowUs - board.Panel.Heartbeat.LastEdgeUs);
            for (; status.Recalibration == phase; board.RunUntil(() => status.Recalibration != phase, sliceS))
            {
                heapBytes = Math.Max(heapBytes, NanoHeap.BytesOf(board.Device, MeteredContext.Libraries()));
            }

            double seconds = (board.NowUs - startUs) / 1e6;
            Console.WriteLine($"{phase}: {seconds:0.0} s, heartbeat gap {quietUs / 1000} ms, heap so far {heapBytes} bytes");
            return (seconds, quietUs);
        }

        Assert.IsLessThan(SimulatedPanel.WatchdogUs, Pass(RecalibrationPhase.Showing, 10).QuietUs);
        Assert.AreEqual((RecalibrationPhase.Computing, lost), (status.Recalibration, status.LostFrames));
        Assert.IsLessThanOrEqualTo(85, status.Load.Percent(board.NowUs));
        (double computingS, long computingQuietUs) = Pass(RecalibrationPhase.Computing, 0.05);
        Pass(RecalibrationPhase.Saving, 0.02);
        Assert.AreEqual(RecalibrationOutcome.Improved, status.Outcome);
        Assert.IsLessThan(30, computingS);
        Assert.IsLessThan(SimulatedPanel.WatchdogUs, computingQuietUs);
        board.RestUntilActive();
        Assert.AreEqual(0, Enumerable.Range(0, board.Device.Log.Count)
            .Count(index => board.Device.Log.FaultAt(index) is not (Fault.Electrodes or Fault.Button)));
        return heapBytes;
    }
}

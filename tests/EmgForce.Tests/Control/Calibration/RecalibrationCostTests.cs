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
    private const string Stock = "devkit-servo";
    private const int HeapBudgetBytes = 48 * 1024;

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void AStockBoardKeepsItsFramesHeartbeatAndHeapBudget(bool hasModel)
    {
        using var context = new MeteredContext();

        // A model that takes the IMU needs the most heap.
        context.Invoke(Recalibrate, [hasModel ? WornBoard.ModelFor(BoardCatalog.Load(Stock).Setup, "mlp", armMoves: true).Bytes : null]);
    }

    private static void Recalibrate(byte[]? model)
    {
        var wearer = new LiveWearer(5, new WearerSettings { ArmMoves = model != null });
        var board = new SimulatedBoard(BoardCatalog.Load(Stock).Setup, wearer, costs: new ProcessorCosts());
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
        (double computingS, long computingQuietUs) = Pass(RecalibrationPhase.Computing, 0.05);
        Pass(RecalibrationPhase.Saving, 0.02);
        Assert.AreEqual(RecalibrationOutcome.Improved, status.Outcome);
        Assert.IsLessThan(30, computingS);
        Assert.IsLessThan(SimulatedPanel.WatchdogUs, computingQuietUs);
        Assert.IsLessThan(HeapBudgetBytes, heapBytes);
        board.RestUntilActive();
        Assert.AreEqual(0, Enumerable.Range(0, board.Device.Log.Count)
            .Count(index => board.Device.Log.FaultAt(index) is not (Fault.Electrodes or Fault.Button)));
    }
}

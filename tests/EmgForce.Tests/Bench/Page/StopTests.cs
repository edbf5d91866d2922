using EmgForce.Bench.Page;
using EmgForce.Tests.Safety;
using Microsoft.Extensions.Time.Testing;

namespace EmgForce.Tests.Bench.Page;

[TestClass]
public sealed class StopTests
{
    [TestMethod]
    public void AStopWaitsForNoOtherAction()
    {
        using var rig = new FittingRig();
        Fitting fitting = rig.Fitting;
        rig.Try();

        // Another thread holds the jobs' lock and the telemetry until the stop is through.
        fitting.Jobs.WhileIdle(() => fitting.Connection.Link.WithTelemetry(() =>
            Assert.IsTrue(Task.Factory.StartNew(fitting.Holds.Stop, TaskCreationOptions.LongRunning).Wait(80_000))));

        Assert.IsTrue(rig.Other.Info().Status.Stopped);
        Assert.IsNull(fitting.Holds.StopWarning);
    }

    [TestMethod]
    public void AStopThatIsNotConfirmedWithinASecondIsWarnedOfUntilItIs()
    {
        var time = new FakeTimeProvider();
        using var rig = new FittingRig(time);
        rig.Board.Invoke(board => board.Inject("link-unplug"));
        Task stop = Task.Factory.StartNew(rig.Fitting.Holds.Stop, TaskCreationOptions.LongRunning);
        rig.Until(() => rig.Fitting.Holds.IsStopPending, "pressed");

        time.Advance(TimeSpan.FromSeconds(1));
        Assert.Contains("has not confirmed", (string)rig.State["stopWarning"]);
        Assert.Contains("has not confirmed", (string)rig.State["error"]);

        rig.PullCable();
        stop.Wait();
        rig.Board.Invoke(board => board.ClearFaults());
        Assert.Contains("has not confirmed", rig.Fitting.Holds.StopWarning);
        rig.Do(() => rig.Fitting.Connection.Connect(null));
        Assert.IsNull(rig.Fitting.Holds.StopWarning);
    }
}

using EmgForce.Control.Safety;
using EmgForce.Tests.Safety;
using Microsoft.Extensions.Time.Testing;

namespace EmgForce.Tests.Bench.Page;

[TestClass]
public sealed class TrialTests
{
    [TestMethod]
    public void ALatchOutlastsEveryActionButItsOwnAcknowledgement()
    {
        using var rig = new FittingRig();
        rig.Try();
        rig.Board.Invoke(board => board.Inject("stop@0+0.2"));
        rig.Pass(0.5);
        Action[] actions =
        [
            () => rig.Fitting.Trial.Tune(1.5, null), rig.Fitting.Trial.Start, rig.Fitting.Deployment.Deploy, rig.Fitting.Deployment.Undo,
            rig.Fitting.Connection.RunSelfTest, () => rig.Fitting.Connection.Connect(null), rig.Fitting.Trial.Start,
            () => rig.Fitting.Holds.Acknowledge("loopOverrun"), () => rig.Fitting.Holds.Acknowledge("stop"),
        ];
        foreach ((int index, Action action) in actions.Index())
        {
            rig.Do(action);
            Assert.IsTrue(rig.Board.Invoke(board => board.Shows(Fault.StopPressed)), $"Action {index} cleared the latch.");
            Assert.IsFalse((bool)rig.State["trying"]);
        }

        Assert.AreEqual("stopPressed", (string)rig.State["board"]["latches"].AsArray().Single()["name"]);
        rig.Do(() => rig.Fitting.Holds.Acknowledge("stopPressed"));
        rig.Until(() => rig.Board.Invoke(board => board.IsArmed()), "armed");
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void AStopOutlastsASliderADeployAnUndoAndAReconnection(bool onThePage)
    {
        using var rig = new FittingRig();
        rig.Try();
        (onThePage ? (Action)rig.Fitting.Holds.Stop : () => rig.Other.Stop())();
        Action[] actions =
        [
            rig.Fitting.Deployment.Undo, () => rig.Fitting.Trial.Tune(1.5, null), rig.Fitting.Deployment.Deploy,
            rig.Fitting.Deployment.Undo, () => rig.Fitting.Connection.Connect(null), rig.Fitting.Deployment.Deploy,
        ];
        foreach ((int index, Action action) in actions.Index())
        {
            rig.Do(action);
            Assert.IsTrue(rig.Other.Info().Status.Stopped, $"Action {index} lifted the stop.");
        }

        rig.Do(() => rig.Fitting.Holds.Acknowledge("stop"));
        Assert.IsFalse(rig.Other.Info().Status.Stopped);
    }

    [TestMethod]
    [DataRow("tool")]
    [DataRow("cable")]
    [DataRow("power")]
    public void AnInterruptedTrialHoldsTheLimbAndCostsNeitherStoredModel(string lost)
    {
        using var rig = new FittingRig();
        string stored = rig.StoredModels;
        for (int round = 0; round < 2; round++)
        {
            rig.Try();
            rig.Do(() => rig.Fitting.Trial.Tune(1.5 + (0.1 * round), null));
            rig.Until(() => rig.Board.Invoke(board => board.IsArmed()), "armed");
            Action lose = lost == "tool" ? rig.KillTool : lost == "cable" ? rig.PullCable : () => rig.Board.Invoke(board => board.Reboot());
            lose();
            rig.Pass(3.1);

            Assert.IsTrue(rig.Other.Info().Status.Stopped, "The limb is not held.");
            Assert.IsFalse(rig.IsOnTrial);
            Assert.AreEqual(stored, rig.StoredModels);
            rig.Until(() => !(bool)rig.State["trying"], "the page saw the trial end");
            rig.Do(() => rig.Fitting.Connection.Connect(null));
            Assert.AreEqual("lapsedTrial", (string)rig.State["board"]["stoppedBy"]);
        }
    }

    [TestMethod]
    public void APauseIsShownWithItsReasonForLongEnoughToRead()
    {
        var time = new FakeTimeProvider();
        using var rig = new FittingRig(time);
        rig.Try();
        rig.Board.Invoke(board => board.Inject("electrode-artefact:2@0+0.3"));
        rig.Until(() => rig.State["board"]["pause"] is not null, "paused");
        Assert.Contains("knock", (string)rig.State["board"]["pause"]);
        rig.Until(() => ((string)rig.State["board"]["state"]).Contains("knock"), "the status line named the pause");

        rig.Do(() => rig.Fitting.Connection.RunSelfTest());
        Assert.IsNotNull(rig.State["board"]["pause"]);
        time.Advance(TimeSpan.FromSeconds(2));
        Assert.IsNull(rig.State["board"]["pause"]);
    }

    [TestMethod]
    public void ADeployAndItsUndoOutlastASliderAndAKilledTool()
    {
        using var rig = new FittingRig();
        Assert.IsTrue(rig.Other.Info().Status.Stopped, "The self-test lifted the page's own stop.");
        uint own = rig.Other.Info().ActiveModel.Id;
        rig.Do(() => rig.Fitting.Trial.Tune(1.2, null));
        rig.Do(rig.Fitting.Deployment.Deploy);
        Assert.IsFalse(rig.Other.Info().Status.Stopped, "A deploy lifts the page's own stop.");
        rig.Do(() => rig.Fitting.Trial.Tune(1.5, null));
        Assert.IsFalse((bool)rig.State["deployment"]["deployed"]);

        rig.KillTool();
        rig.Pass(3.1);
        rig.Do(() => rig.Fitting.Connection.Connect(null));
        rig.Do(() => rig.Fitting.Trial.Tune(1.2, null));
        Assert.IsTrue((bool)rig.State["deployment"]["deployed"]);
        rig.Do(rig.Fitting.Deployment.Undo);
        Assert.AreEqual(own, rig.Other.Info().ActiveModel.Id);
    }
}

using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Models;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Safety;

[TestClass]
public sealed class PositionModeTests
{
    [TestMethod]
    public void AfterAPauseTheGripGoesOnFromWhereItWasHeld()
    {
        BoardSetup setup = BoardCatalog.Load("devkit-servo").Setup;
        SimulatedBoard board = WornBoard.Start(setup);

        // Any effort asks for the whole range, and the command takes four hops to get there, as it does with short hops.
        Model model = WornBoard.ModelFor(setup, "mlp").Model;
        DofShaping[] steep = Array.ConvertAll(
            model.Shaping, dof => new DofShaping(dof.StartLevel, dof.StopLevel, ushort.MaxValue, Effort.Full / 4, dof.Confidence));
        Array.ForEach(setup.Limb.Dofs, dof => dof.Mode = DofMode.Position);
        board.Install(ModelFile.Write(model.With(shaping: steep)));
        board.RestUntilActive();
        var watch = new LimbWatch(board);
        board.Grasp(0.8);
        Assert.IsTrue(board.RunUntil(() => watch.Closure > 0.999, 4), "The hand must close.");

        double loosest = 1;
        board.Observer += () => loosest = Math.Min(loosest, watch.Closure);
        board.Inject("electrode-artefact:3@0+0.06");
        bool Grips() => board.Device.Status.Commands[setup.Limb.GripDof] > 0;
        Assert.IsTrue(board.RunUntil(() => !Grips(), 0.3), "A knock must pause the limb.");
        Assert.IsTrue(board.RunUntil(Grips, 1), board.Describe());
        board.Run(0.5);
        Assert.IsGreaterThan(0.999, loosest);
    }
}

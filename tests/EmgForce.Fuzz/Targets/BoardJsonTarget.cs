using System.Text;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Board;

namespace EmgForce.Fuzz.Targets;

/// <summary>A board's description. One that passes the checks is stored, read back and booted on simulated parts.</summary>
internal sealed class BoardJsonTarget() : Target("board-json", "EmgForce.Boards")
{
    public override IEnumerable<byte[]> Seeds() => BoardCatalog.Names.Select(name => Encoding.UTF8.GetBytes(BoardCatalog.Text(name)));

    public override bool Accepts(byte[] input, string path) => Passes(path, () =>
    {
        BoardDescription description = BoardCatalog.Load(Save(path, input));
        Assert.IsNotEmpty(WiringPage.Lines([description]).ToList());
        byte[] file = BoardFile.Write(description.Setup);
        BoardSetup setup = BoardFile.Read(file);
        CollectionAssert.AreEqual(file, BoardFile.Write(setup));

        var board = new SimulatedBoard(setup, new ReplayedPerson([[0]], setup.FrontEnd.RateHz));
        board.Run(0.3);
        Assert.IsEmpty(board.Limb.Violations);
        foreach (SimulatedJoint joint in board.Limb.Joints)
        {
            // The Ability Hand is held at the position that it reports, which is rounded.
            Assert.AreEqual(joint.Setup.Neutral, joint.Position, delta: 0.01, "A joint moved.");
        }
    });
}

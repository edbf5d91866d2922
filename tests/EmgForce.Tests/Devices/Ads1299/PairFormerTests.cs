using EmgForce.Control;
using EmgForce.Devices.Ads1299;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Boards;
using EmgForce.Tests.Safety;

namespace EmgForce.Tests.Devices.Ads1299;

[TestClass]
public sealed class PairFormerTests
{
    private const int Rail = 0x7E0000;
    private static readonly int[] Pairs = [0, 1, 6, 2, 4, 7];

    [TestMethod]
    [DataRow(1, false)]
    [DataRow(3, false)]
    [DataRow(3, true)]
    public void EachChannelIsItsPairsDifferenceOrRails(int channels, bool continuous)
    {
        var random = new Random(1);
        int[] counts = [.. Enumerable.Range(0, 8 * 2001).Select(_ => random.Next(-0x800000, 0x800000))];
        FrontEndRig rig = Rig((index, input) => counts[(8 * index) + input]).BringUp(250, channels, continuous: continuous);
        for (int index = 0; index < 2000; index++)
        {
            Assert.IsTrue(rig.ReadNext());
            for (int channel = 0; channel < channels; channel++)
            {
                int plus = counts[(8 * index) + Pairs[2 * channel]], minus = counts[(8 * index) + Pairs[(2 * channel) + 1]];
                bool rails = new[] { plus, minus, plus - minus }.Any(value => Math.Abs(value) > Rail);
                Assert.AreEqual(rails ? Math.Sign(plus - minus) * 0x7FFFFF : plus - minus, rig.Sample(channel));
            }
        }

        Assert.IsEmpty(rig.FrontEnd.Violations);
    }

    [TestMethod]
    public void AReferenceThatDriftsToTheRailRailsEveryChannel()
    {
        FrontEndRig rig = Rig((_, _) => 0x900000).BringUp(250, 3);
        Assert.IsTrue(rig.ReadNext());
        Assert.IsTrue(Enumerable.Range(0, 3).All(channel => rig.Sample(channel) > Rail));
    }

    [TestMethod]
    public void EitherElectrodeLiftsItsChannelAndUnusedInputsAreOff()
    {
        FrontEndRig rig = Rig((_, _) => 0).BringUp(250, 3);
        foreach ((int input, int channelMask) in ((int[])[1, 1, 2, 0, 4, 0, 2, 4]).Index())
        {
            rig.Electrodes.LiftedMask = 1 << input;
            Assert.IsTrue(rig.ReadNext());
            Assert.AreEqual(channelMask, rig.LeadOffMask);
        }

        int[] registers = [RegisterFile.Ch1Set + 3, RegisterFile.BiasSensP, RegisterFile.BiasSensP + 1, RegisterFile.LoffSensN];
        Assert.AreEqual("81 D7 00 00", string.Join(' ', registers.Select(address => $"{rig.FrontEnd.Chips[0].Peek(address):X2}")));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void TheTestSignalShowsADeadInputOfEitherSign(int dead)
    {
        FrontEndRig rig = Rig((_, _) => 0).BringUp(250, 2, InputMode.TestSignal);
        rig.FrontEnd.Chips[0].Transfer([(byte)(0x40 + RegisterFile.Ch1Set + dead), 0, 0x81], new byte[3], 0, 3);
        for (int index = 0; index < 200; index++)
        {
            Assert.IsTrue(rig.ReadNext());
            Assert.AreEqual((0, 83_886), (rig.Sample(0), Math.Abs(rig.Sample(1))));
        }
    }

    [TestMethod]
    public void ABadStatusAndAChipWithoutSrb1AreRefused()
    {
        FrontEndRig rig = Rig((_, _) => 0).BringUp(250, 3);
        rig.Miso = (_, _) => 0xFF;
        Assert.IsFalse(rig.ReadNext());
        rig = new FrontEndRig(8, new ChipOptions { Kind = ChipKind.Ads1298 }, pairInputs: Pairs).BringUp(250, 3);
        Assert.AreEqual(FrontEndFault.NoSharedReference, rig.Driver.Failure.Fault);
    }

    [TestMethod]
    public void AWearerGetsWhatWiredPairsWouldGiveAndRailedInputsHoldTheLimb()
    {
        BoardSetup formed = Edited.Referential("imu").Setup, wired = Edited.Referential("imu").Setup;
        wired.FrontEnd.PairInputs = null;
        double[] travels = [.. new[] { formed, wired }.Select(setup =>
        {
            SimulatedBoard board = WornBoard.Start(setup);
            board.RestUntilActive();
            board.Wearer.Intent = new Intent(0.6, 0, 0);
            board.Run(0.8);
            board.Inject("electrode-railed");
            Assert.IsTrue(board.RunUntil(() => !board.IsArmed(), 0.1), board.Describe());
            Assert.IsEmpty(board.FrontEnd.Violations);
            return board.Limb.Joints[0].Position - board.Limb.Joints[0].Setup.Neutral;
        })];
        Assert.IsGreaterThan(50, travels[1]);
        Assert.AreEqual(travels[1], travels[0], 0.1 * travels[1]);
    }

    private static FrontEndRig Rig(Func<long, int, int> counts) =>
        new(8, new ChipOptions { Referential = true }, pairInputs: Pairs, counts: counts);
}

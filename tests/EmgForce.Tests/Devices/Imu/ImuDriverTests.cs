using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Simulation.Imu;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Devices.Imu;

[TestClass]
public sealed class ImuDriverTests
{
    private static readonly double[] Ranges = [7.99, 1999, 4], Units = [1000, 10, 1000];

    public static IEnumerable<object[]> Wirings =>
        from kind in Enum.GetValues<ImuKind>().Except([ImuKind.None])
        from spi in (bool[])[false, true]
        where !spi || Imus.SpecOf(kind).HasSpi
        select (object[])[kind, spi];

    public static IEnumerable<object[]> Losses =>
        from wiring in Wirings
        from loss in "Unplugged AllOnes Reset Sleep".Split()
        select (object[])[.. wiring, loss];

    [TestMethod]
    [DynamicData(nameof(Wirings))]
    public void ReadsTheWholeRangeInItsUnits(ImuKind kind, bool spi)
    {
        ImuRig rig = new ImuRig(kind, spi).Started();
        Random random = new(1);
        for (int turn = 0; turn < 500; turn++)
        {
            rig.Felt = [.. Enumerable.Range(0, 9).Select(axis => Ranges[axis / 3] * (2 * random.NextDouble() - 1))];
            Assert.AreEqual(kind == ImuKind.Lsm9Ds1 ? 3 : 1, rig.Hop());
            AssertReads(rig);
        }

        Assert.AreEqual(Imus.SpecOf(kind).Main.Id, rig.Driver.ChipId);
        Assert.IsEmpty(rig.Chip.Violations);
    }

    [TestMethod]
    [DynamicData(nameof(Wirings))]
    public void AKnockSaturatesAndKeepsItsSign(ImuKind kind, bool spi)
    {
        ImuRig rig = new ImuRig(kind, spi).Started();
        foreach (int sign in new[] { 1, -1 })
        {
            Array.Fill(rig.Felt, sign * 1e6);
            rig.Hop();
            for (int axis = 0; axis < Imus.Axes(rig.Described); axis++)
            {
                Assert.IsInRange(1, 1.15, sign * rig.Driver.Reading[axis] / (Ranges[axis / 3] * Units[axis / 3]));
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Losses))]
    public void ALossIsNoticedInTwoReadingsAndRepaired(ImuKind kind, bool spi, string loss)
    {
        ImuRig rig = new ImuRig(kind, spi).Started();
        int[] last = [.. rig.Driver.Reading];
        Action strike = loss switch
        {
            "Reset" => rig.Chip.Reset,
            "Sleep" => rig.Chip.Sleep,
            _ => () => rig.Chip.Fault = Enum.Parse<ImuFault>(loss),
        };
        strike();
        rig.Felt = [.. rig.Felt.Select(value => -value)];
        rig.Hop();
        rig.Hop();
        Assert.AreEqual(ImuState.Missing, rig.Driver.State);
        CollectionAssert.AreEqual(last, rig.Driver.Reading);

        rig.Chip.Fault = ImuFault.None;
        AssertReads(rig.Started());
        Assert.IsEmpty(rig.Chip.Violations);
    }

    [TestMethod]
    [DynamicData(nameof(Wirings))]
    public void NeitherALoneGlitchNorShortHopsAreALoss(ImuKind kind, bool spi)
    {
        ImuRig rig = new ImuRig(kind, spi).Started();
        for (int hop = 0; hop < 200; hop++)
        {
            rig.Chip.Fault = hop < 100 && hop % 2 == 0 ? ImuFault.AllOnes : ImuFault.None;
            rig.Hop(hop < 100 ? ImuRig.HopUs : 1000);
            Assert.AreEqual(ImuState.Running, rig.Driver.State);
            AssertReads(rig);
        }
    }

    [TestMethod]
    [DynamicData(nameof(Wirings))]
    public void AnAbsentChipIsTriedSeldomAndFoundWhenPluggedIn(ImuKind kind, bool spi)
    {
        ImuRig rig = new(kind, spi);
        rig.Chip.Fault = ImuFault.Unplugged;
        Assert.IsInRange(30, 45, rig.Run(60));
        Assert.AreEqual((ImuState.Missing, spi ? 0 : -1), (rig.Driver.State, rig.Driver.ChipId));
        rig.Chip.Fault = ImuFault.None;
        rig.Run(1.7);
        AssertReads(rig.Started());
    }

    [TestMethod]
    public void AStuckBusIsGivenUpAtOnceAndRetriedRarely()
    {
        ImuRig rig = new ImuRig(ImuKind.Lsm9Ds1, spi: false).Started();
        rig.Chip.Fault = ImuFault.BusStuck;
        Assert.AreEqual(1, rig.Hop());
        Assert.AreEqual(ImuState.Missing, rig.Driver.State);
        Assert.AreEqual(0, rig.Run(59));
        Assert.AreEqual(6, rig.Run(3600));
        rig.Chip.Fault = ImuFault.None;
        rig.Run(960);
        AssertReads(rig.Started());
    }

    [TestMethod]
    public void AnotherChipIsRefusedByItsId()
    {
        ImuRig rig = new(ImuKind.Lsm9Ds1, spi: true, setup => (setup.Select, setup.MagnetometerSelect) = (4, 5));
        rig.Run(2);
        Assert.AreEqual((ImuState.Missing, 0x3D), (rig.Driver.State, rig.Driver.ChipId));
    }

    [TestMethod]
    [DataRow(ImuKind.Mpu6886, 0x1C)]
    [DataRow(ImuKind.Lsm9Ds1, 0x20)]
    [DataRow(ImuKind.Icm42688, 0x50)]
    [DataRow(ImuKind.Mpu6050, 0x1B)]
    public void ARangeThatWasNotTakenIsCaughtByTheReadBack(ImuKind kind, int register)
    {
        ImuRig rig = new(kind, spi: false) { LosesWrite = written => written == register };
        rig.Run(2);
        Assert.AreEqual((ImuState.Missing, Imus.SpecOf(kind).Main.Id), (rig.Driver.State, rig.Driver.ChipId));
    }

    [TestMethod]
    public void AnIcm42688ThatLosesItsRangeDuringStartUpIsNotBelieved()
    {
        ImuRig rig = new(ImuKind.Icm42688, spi: false);
        rig.LosesWrite = register =>
        {
            if (register == 0x65)
            {
                rig.LosesWrite = _ => false;
                rig.Chip.Reset();
                rig.Time.Advance(100_000);
            }

            return false;
        };
        rig.Run(1);
        AssertReads(rig.Started());
    }

    [TestMethod]
    public void AMagnetometerIsOptionalButOneThatIsNamedMustAnswer()
    {
        ImuRig without = new ImuRig(ImuKind.Lsm9Ds1, spi: false, setup => setup.MagnetometerSelect = Pin.None).Started();
        Assert.AreEqual(2, without.Hop());
        AssertReads(without);

        ImuRig misaddressed = new(ImuKind.Lsm9Ds1, spi: false, setup => setup.MagnetometerSelect = 0x1C);
        misaddressed.Run(2);
        Assert.AreEqual((ImuState.Missing, 0x68), (misaddressed.Driver.State, misaddressed.Driver.ChipId));
    }

    [TestMethod]
    public void ABoardWithoutAnImuOpensNone() => Assert.IsNull(new ImuRig(ImuKind.None, spi: false).Driver);

    [TestMethod]
    [DataRow(ImuKind.Mpu6886, 230)]
    [DataRow(ImuKind.Lsm9Ds1, 520)]
    [DataRow(ImuKind.Icm42688, 245)]
    public void AReadingIsCheapAndNothingAllocates(ImuKind kind, int mostInstructions)
    {
        using MeteredContext context = new();
        long[] cost = (long[])context.Invoke(Cost, (int)kind);
        Console.WriteLine($"{kind}: {cost[0]} IL instructions a reading");
        Assert.IsInRange(100, mostInstructions, cost[0]);
        Assert.AreEqual(0, cost[1]);
    }

    private static long[] Cost(int kind)
    {
        ImuRig rig = new((ImuKind)kind, spi: true);
        rig.Hop();
        long allocations = Executed.Allocations;
        rig.Started().Chip.Reset();
        rig.Run(1);
        long instructions = Executed.Instructions;
        rig.Hop();
        return [Executed.Instructions - instructions, Executed.Allocations - allocations];
    }

    private static void AssertReads(ImuRig rig)
    {
        for (int axis = 0; axis < ImuReading.Length; axis++)
        {
            double expected = axis < Imus.Axes(rig.Described) ? rig.Felt[axis] * Units[axis / 3] : 0;
            Assert.AreEqual(expected, rig.Driver.Reading[axis], 1.25, $"axis {axis}");
        }
    }
}

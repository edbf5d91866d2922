using EmgForce.Binary;
using EmgForce.Models;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Models;

[TestClass]
public class ForestTests
{
    [TestMethod]
    [DataRow(-5, 9, 60, -10)]
    [DataRow(-4, 7, 110, -20)]
    [DataRow(-4, 8, Effort.Limit, -Effort.Limit)]
    public void TheEstimateIsTheLimitedMeanOfTheLeavesReached(int first, int second, int one, int other)
    {
        var splits = new Splits([0, 1], [-5, 7], [~0, ~2], [1, ~4]);
        var forest = new Forest(2, 2, 2, [0, ~6], splits, [100, -20, 200, -40, short.MaxValue, short.MinValue, 20, -1]);
        int[] estimates = new int[2];
        IRegression walk = Reread(forest).Bind([first, second], estimates);
        for (int decision = 0; decision < 2; decision++)
        {
            Assert.IsTrue(walk.Step());
            CollectionAssert.AreEqual(new[] { one, other }, estimates);
        }
    }

    [TestMethod]
    [DataRow(0, 0, 0, 2, DisplayName = "a loop")]
    [DataRow(0, 0, 2, 2, DisplayName = "a link past the splits")]
    [DataRow(0, 0, ~1, 2, DisplayName = "a leaf that ends past the values")]
    [DataRow(0, 1, 1, 2, DisplayName = "an input that is not there")]
    [DataRow(2, 0, 1, 2, DisplayName = "a root past the splits")]
    [DataRow(0, 0, 1, 1, DisplayName = "deeper than declared")]
    [DataRow(0, 0, 1, Forest.MaxDepth + 1, DisplayName = "too deep for a step")]
    public void ATreeThatLeadsAstrayIsRefused(int root, int input, int link, int depth)
    {
        static Forest Make(int root, int input, int link, int depth) =>
            new(1, 2, depth, [(short)root], new Splits([(byte)input, 0], [0, 0], [~0, ~0], [(short)link, ~0]), [1, 2]);
        Reread(Make(0, 0, 1, 2));
        Assert.Throws<BadDataException>(() => Reread(Make(root, input, link, depth)));
    }

    [TestMethod]
    public void TheLongestWalksCostNoMoreThanPromisedAndAllocateNothing()
    {
        using var context = new MeteredContext();
        foreach ((int trees, int depth, int outputs) in new[] { (1, 1, 1), (13, 10, 1), (11, 10, 3), (9, 10, 6), (255, 1, 6), (3, 24, 6) })
        {
            foreach (int input in new[] { -1, 1 })
            {
                long[] counts = (long[])context.Invoke(Count, trees, depth, outputs, input);
                int promised = Forest.WorstCost(trees, depth, outputs);
                Assert.IsInRange(promised / 2, promised, counts[0], $"{trees} trees, {depth} deep, {outputs} outputs");
                Assert.IsLessThanOrEqualTo(800, counts[1]);
                Assert.AreEqual(0, counts[2]);
            }
        }
    }

    /// <summary>Instructions in a decision and in its longest step, and allocations.</summary>
    private static long[] Count(int trees, int depth, int outputs, int input)
    {
        short[] links = [.. Enumerable.Range(1, depth).Select(next => (short)(next < depth ? next : ~0))];
        var splits = new Splits(new byte[depth], new short[depth], links, links);
        var forest = new Forest(1, outputs, depth, new short[trees], splits, new short[outputs]);
        IRegression walk = Reread(forest).Bind([input], new int[outputs]);
        long start = Executed.Instructions, allocations = Executed.Allocations, longest = 0;
        for (bool done = false; !done;)
        {
            long before = Executed.Instructions;
            done = walk.Step();
            longest = Math.Max(longest, Executed.Instructions - before);
        }

        return [Executed.Instructions - start, longest, Executed.Allocations - allocations];
    }

    private static Forest Reread(Forest forest)
    {
        var writer = new ByteWriter();
        forest.Write(writer);
        var envelope = new Envelope("TEST", 1, "forest");
        return Forest.Read(envelope.Unwrap(envelope.Wrap(writer)), forest.InputCount);
    }
}

using EmgForce.Bench.Page.Displays;
using EmgForce.Client;

namespace EmgForce.Tests.Bench.Page;

[TestClass]
public sealed class ScopeTests
{
    private const int RateHz = 2000;

    [TestMethod]
    public void AToneOnAnOffsetShowsAtItsFrequencyAndSize()
    {
        var scope = new Scope();
        scope.Add(Block(RateHz, sample => 50_000 + (int)Math.Round(1414 * Math.Sin(Math.Tau * 125 * sample / RateHz))), 0.1);

        Spectrum spectrum = scope.Spectrum();
        (int bin, double db) = spectrum.Db[0].Index().MaxBy(each => each.Item);
        Assert.AreEqual((125.0, 40.0), (bin * spectrum.BinHz, db));
        Assert.AreEqual(100, scope.LevelsUv()[0], delta: 2);
    }

    [TestMethod]
    public void DecimationKeepsASpikeAndALateViewerGetsOnlyTheNewest()
    {
        var scope = new Scope();
        long place = 0;
        scope.Add(Block(10 * RateHz, sample => sample == (10 * RateHz) - 3 ? 1000 : 0), 1);

        Traces traces = scope.Since(ref place)!;
        Assert.HasCount(2 * traces.PointsPerS, traces.Max[0]);
        Assert.AreEqual(1000, traces.Max[0][^1], delta: 20);
        Assert.IsNull(scope.Since(ref place));
    }

    private static SampleBlock Block(int length, Func<int, int> count) =>
        new(0, 0, false, RateHz, [[.. Enumerable.Range(0, length).Select(count)]], new int[length], new bool[length]);
}

using EmgForce.Fuzz.Targets;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Fuzz;

/// <summary>Keeps the harnesses in step with the formats: from seeds that are all refused, a fuzzer would reach little.</summary>
[TestClass]
public sealed class SeedTests
{
    // The seeds of models have to be trained.
    public static IEnumerable<string> Names =>
        Target.All.Where(target => Needs.FullChecks || target is not (ModelTarget or DesktopModelTarget)).Select(target => target.Name);

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void MostSeedsAreAcceptedOnceMended(string name)
    {
        using var scratch = new Scratch();
        Target target = Target.Named(name);
        List<byte[]> seeds = [.. target.Seeds()];
        seeds.ForEach(target.Mend);
        Assert.IsGreaterThan(seeds.Count / 2, seeds.Count(seed => target.Accepts(seed, scratch["current"])));
    }
}

using System.Text;
using System.Xml.Linq;
using EmgForce.Training.Plotting;

namespace EmgForce.Tests.Training;

[TestClass]
public sealed class IntentPlotTests
{
    [TestMethod]
    [DataRow(3, 2400)]
    [DataRow(6, 100_000)]
    public void DrawsTwoLinesAPanelInASmallFile(int dofs, int decisions)
    {
        Random random = new(1);
        double[] noise = [.. Times(decisions).Select(_ => random.NextDouble() * 2 - 1)];
        string svg = IntentPlot.Svg(
            "title", [.. Enumerable.Range(0, dofs).Select(dof => ($"dof {dof}", Times(decisions), noise, noise))]);

        Assert.IsLessThan(150_000, Encoding.UTF8.GetByteCount(svg));
        Assert.AreEqual(2 * dofs, Lines(svg).Count(points => points.Length > 100));
    }

    [TestMethod]
    public void ThinningKeepsASingleFalseMovement()
    {
        double[] rest = new double[100_000], twitch = new double[100_000];
        twitch[54_321] = 1;
        string svg = IntentPlot.Svg("title", [("grasp", Times(rest.Length), rest, twitch)]);

        int[] heights =
            [.. Lines(svg).Where(p => p.Length > 100).Select(p => p.DistinctBy(xy => xy.Split(',')[1]).Count())];
        CollectionAssert.AreEqual(new[] { 1, 2 }, heights);
    }

    [TestMethod]
    [DataRow("<script>&\"é握😀", "<script>&\"é握😀")]
    [DataRow("a_{b}^{c}", "a_{b}^{c}")]
    [DataRow("a\u0001b", "a b")]
    public void TextStaysText(string text, string shown)
    {
        XElement svg = XElement.Parse(IntentPlot.Svg(text, [(text, Times(2), [0, 1], [0, 1])]));

        Assert.AreEqual(
            2, svg.Descendants().Count(e => e.Name.LocalName == "text" && e.Value.Replace("\u200B", "") == shown));
    }

    [TestMethod]
    public void RefusesUnequalLengths() =>
        Assert.ThrowsExactly<ArgumentException>(() => IntentPlot.Svg("title", [("grasp", Times(2), [0], [0, 1])]));

    private static double[] Times(int count) => [.. Enumerable.Range(0, count).Select(i => i * 0.025)];

    private static IEnumerable<string[]> Lines(string svg) => XElement.Parse(svg).Descendants()
        .Where(element => element.Name.LocalName == "polyline")
        .Select(line => line.Attribute("points").Value.Split(' '));
}

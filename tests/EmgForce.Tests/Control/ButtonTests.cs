using EmgForce.Control.Panel;

namespace EmgForce.Tests.Control;

[TestClass]
public class ButtonTests
{
    [TestMethod]
    [DataRow("..###...........", "Click")]
    [DataRow("..##..##...........", "DoubleClick")]
    [DataRow("..##..##..##...........", "TripleClick")]
    [DataRow("..##..##..##..##...........", "")]
    [DataRow("..##..##..##..##..##..##...........", "")]
    [DataRow("..#################............", "Hold Hold")]
    [DataRow("..####################............", "Hold Hold Hold Overdue Overdue")]
    [DataRow("..##..################............", "Hold")]
    [DataRow("####################...........", "")]
    public void TheButtonTellsGesturesApart(string samples, string expected)
    {
        var button = new Button(releaseMs: 120);
        Assert.AreEqual(expected,
            string.Join(' ', samples.Select(sample => button.Sample(sample == '#')).Where(g => g is not (Gesture.None or Gesture.Press))));
    }

    [TestMethod]
    public void TheLongHoldComesOnceAndFiveSecondsAfterTheReleaseHasEnded()
    {
        var button = new Button(releaseMs: 4000);
        button.Sample(down: false);
        List<Gesture> gestures = [.. Enumerable.Range(0, 2000).Select(_ => button.Sample(down: true))];
        Assert.AreEqual(80, gestures.Count(gesture => gesture == Gesture.Hold));
        Assert.AreEqual(100, gestures.IndexOf(Gesture.LongHold) - gestures.IndexOf(Gesture.Overdue));
        Assert.AreEqual(1, gestures.Count(gesture => gesture == Gesture.LongHold));
    }
}

using EmgForce.Control;
using EmgForce.Dsp;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Control;

[TestClass]
public class UntrainedPipelineTests
{
    [TestMethod]
    [DataRow(50)]
    [DataRow(60)]
    public void ItHasTheFiltersThatTheDesktopDesigns(int mainsHz)
    {
        foreach (int rateHz in new[] { 250, 500, 1000, 2000 })
        {
            FilterSection[] found =
                UntrainedPipeline.For(new FrontEndSetup { Channels = 1, RateHz = rateHz, MainsHz = mainsHz }).Signal.Sections;
            FilterSection[] designed = [new(SectionKind.Difference, 0, 0), FilterDesign.Notch(mainsHz, rateHz)];
            CollectionAssert.AreEqual(designed.Select(s => (s.A1, s.A2)).ToArray(), found.Select(s => (s.A1, s.A2)).ToArray());
        }
    }
}

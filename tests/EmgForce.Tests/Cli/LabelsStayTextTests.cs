using System.Xml.Linq;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli;

[TestClass]
public sealed class LabelsStayTextTests
{
    [TestMethod]
    public void InEveryTableAndReport()
    {
        using var scratch = new Scratch();
        string[] names = ["=1+1", "<script>", "@a"];
        int target = 0;
        string file = scratch["in.bdf"], model = scratch["m"];
        RecordingWriter.Write(
            Samples.Training
                .With(SignalRole.Emg, signal => signal with { Label = $"-<script>{signal.Label}", Unit = "<script>" })
                .With(SignalRole.Target, signal => signal with { Label = names[target++] }),
            file);

        Outcome.OfEmgforce("train", file, "-o", model, "--model", "ridge").Succeeded();
        Outcome.OfEmgforce("run", model, file, "-o", scratch["run.csv"]).Succeeded();
        Outcome.OfEmgforce("convert", file, "-o", scratch["converted.csv"]).Succeeded();
        Outcome.OfEmgforce("inspect", file, "--plot", scratch["plot.svg"]).Succeeded();
        Outcome.OfEmgforce("evaluate", model, file, "--report", scratch["evaluate.html"]).Succeeded();
        Outcome.OfEmgforce("compare", file, "--test", scratch["converted.csv"], "--models", "ols", "--report", scratch["compare.html"])
            .Succeeded();

        foreach (string table in new[] { "run.csv", "converted.csv" })
        {
            string header = File.ReadLines(scratch[table]).First();
            Assert.Contains(",'=1+1", header);
            Assert.DoesNotContain(cell => "=+-@".Contains(cell.TrimStart('"')[0]), header.Split(','));
        }

        Assert.Contains("<script>", XElement.Load(scratch["plot.svg"]).Value);
        foreach (string page in new[] { "plot.svg", "evaluate.html", "compare.html" })
        {
            Assert.Contains("&lt;script&gt;", File.ReadAllText(scratch[page]));
            Assert.DoesNotContain("<script", File.ReadAllText(scratch[page]));
        }
    }
}

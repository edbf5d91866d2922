using System.Text;
using System.Text.RegularExpressions;
using EmgForce.Recordings;
using EmgForce.Research.Reports;
using EmgForce.Tests.Support;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Health;
using MathNet.Numerics.Distributions;

namespace EmgForce.Tests.Research.Reports;

[TestClass]
public sealed class HtmlReportTests
{
    private const string Markup = "<script>alert(1)</script>";

    [TestMethod]
    public void EvaluateWritesAReportAndNeverOverAnInput()
    {
        using var scratch = new Scratch();
        string data = Pull("force").SaveAs(scratch["pull.csv"]), model = scratch["model"], report = scratch["report.html"];
        Outcome.OfEmgforce("train", data, "--model", "ridge", "-o", model).Succeeded();
        Outcome.OfEmgforce("evaluate", model, data, "--report", data).FailedSaying("also an input", "--report");
        string printed = Outcome.OfEmgforce("evaluate", model, data, "--report", report).Succeeded().Output;
        string page = File.ReadAllText(report);
        Assert.Contains($">{Regex.Match(printed, @"mean +(\S+)").Groups[1].Value}<", page);
        foreach (string part in (string[])["Over time.", "Scatter.", "Bland-Altman.", "Share (%)", "Signal quality"])
        {
            Assert.Contains(part, page);
        }
    }

    [TestMethod]
    public void LabelsStayTextAndNothingIsFetched()
    {
        Recording recording = Pull(Markup).With(SignalRole.Emg, emg => emg with { Label = emg.Label + Markup, Unit = Markup });
        string page =
            HtmlReport.Render(new Report(Markup, Markup, [new(recording with { Name = Markup }, Markup, [Wave(Markup, 50)])])
            {
                Ranking = new([Markup, Markup], [new(0.5, [Markup, Markup]), new(null, ["none", ""])], [Markup]),
            });
        Assert.Contains("EMG 1&lt;script&gt;", page);
        Assert.DoesNotMatchRegex(@"<script|src=|href=|url\(|@import|http:|https:", page);
    }

    [TestMethod]
    public void ManyLongRecordingsStillMakeASmallFile()
    {
        Recording recording = Pull("force", channels: 12);
        ReportCase scored = new(recording, "method", [Wave("force", 10_000)]);
        string page = HtmlReport.Render(new Report("title", "protocol", [.. Enumerable.Repeat(scored, 14)]));
        Assert.Contains("first 12 of these 14", page);
        Assert.IsLessThan(1_500_000, Encoding.UTF8.GetByteCount(page));
    }

    [TestMethod]
    public void DeadSignalsAndALoneTickStillMakeAReport()
    {
        Recording dead = Pull("force").With(SignalRole.Emg, emg => emg.Map((_, _) => 3));
        Recording still = Pull("force").With(SignalRole.Target, target => target.Map((_, _) => 0));
        Trace lone = new("force", "", [0.5], [0], [double.NaN]);
        string page = HtmlReport.Render(new Report("", "",
            [.. new[] { dead, still, still.First(0.1) }.Select(r => new ReportCase(r, "", [lone]))]));
        Assert.Contains("<strong>flat", page);
        Assert.DoesNotMatchRegex("NaN|Infinity", page);
    }

    [TestMethod]
    public void TheMuscleThatPullsCarriesTheLoad()
    {
        string section = LoadSection.Of(new(Pull("force"), "method", [Wave("force", 50)])).Markup;
        Match first = Regex.Match(section, "(EMG \\d).*?\"value\">(\\d+)", RegexOptions.Singleline);
        Assert.AreEqual("EMG 2", first.Groups[1].Value);
        Assert.IsGreaterThan(80, int.Parse(first.Groups[2].Value, null));
    }

    [TestMethod]
    public void QualityFindsKnownLevelsAndFaults()
    {
        var noise = new Normal(new Random(1));
        float[] samples = [.. Enumerable.Range(0, 20_480).Select(n =>
            (float)(500 + (noise.Sample() * (n < 4096 ? 20 : 1)) + (10 * Math.Sqrt(2) * Math.Sin(2 * Math.PI * 60 * n / 1000))))];
        var signal = new Signal("EMG", SignalRole.Emg, "", 1000, samples);
        var quality = ChannelQuality.Of(signal);
        double inBand = Math.Sqrt(430 / 500.0);
        Assert.AreEqual(inBand, quality.Quiet, 0.1);
        Assert.AreEqual(20 * inBand, quality.Active, 1.5);
        Assert.AreEqual(10, quality.Hum, 0.2);
        Assert.AreEqual("hum", string.Concat(quality.Concerns));
        Assert.AreEqual(0.25, ChannelQuality.Of(signal.Map((value, n) => n < 5120 ? 500 : value)).FlatShare);
        Assert.AreEqual(0.125, ChannelQuality.Of(signal.Map((value, n) => n % 32 < 4 ? 900 : value)).ClippedShare);
    }

    /// <summary>Synthetic: the second muscle's envelope is the exponential of the target, and the others rest.</summary>
    private static Recording Pull(string target, int channels = 3)
    {
        var noise = new Normal(new Random(1));
        float[] force = [.. Enumerable.Range(0, 6000).Select(n => 1 - MathF.Cos(n / 400f))];
        return new Recording("pull", [
            .. Enumerable.Range(1, channels).Select(channel => new Signal($"EMG {channel}", SignalRole.Emg, "uV", 500,
                [.. force.Select(level => (float)(10 * noise.Sample() * Math.Exp(channel == 2 ? 2 * level : 0)))])),
            new Signal(target, SignalRole.Target, "N", 500, force),
        ]);
    }

    private static Trace Wave(string name, int ticks)
    {
        double[] timesS = [.. Enumerable.Range(20, ticks).Select(tick => tick * 0.025)];
        return new Trace(name, Markup, timesS,
            [.. timesS.Select(Math.Sin)], [.. timesS.Select(t => Math.Sin(t) + Math.Sin(t * t))]);
    }
}

using System.Text;
using EmgForce.Recordings;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class CsvTests
{
    private const string Header = "time_s,EMG 1 (\u00B5V),grip [N]\n";
    private const string Rows = "0,1.5,0\n0.001,-2.25,10\n0.002,3e2,20\n";
    private const string Clean = Header + Rows;
    private const string Expected =
        "time_s|Time||1000|0 0.001 0.002\nEMG 1|Emg|\u00B5V|1000|1.5 -2.25 300\ngrip|Target|N|1000|0 10 20";

    private static readonly ReadOptions At1000Hz = new() { RateHz = 1000 };

    [TestMethod]
    public void EverySpellingGivesTheSameRecording()
    {
        string[] spellings =
        [
            Clean,
            Clean.TrimEnd(),
            Clean.Replace("\n", "\r\n"),
            Clean.Replace('\n', '\r'),
            Clean.Replace(',', '\t'),
            Clean.Replace(",", " , "),
            Clean.Replace(',', ';').Replace('.', ','),
            Clean.Replace("\n", ",\n"),
            Clean.Replace("\n", "\n\n,,\n"),
            Clean.Replace('-', '\u2212'),
            ("\"" + Clean.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"") + "\"").Replace('.', ','),
            "Left arm,,\nrate,1000,\n\n" + Header + "# rest first\n" + Rows,
            "# " + Clean,
            "time_s,\"EMG 1\n(\u00B5V)\",grip (N)\n" + Rows,
            "time_s,EMG 1,grip\n,\u00B5V,N\n" + Rows,
            Clean + "0.003,1",
            Clean + new string('\n', 300) + "\0\0\0",
            Clean.Replace('(', '\uFF08').Replace(')', '\uFF09'),
        ];
        foreach (string text in spellings)
        {
            Assert.AreEqual(Expected, Reading.Of(text).Describe(), text);
        }
    }

    [TestMethod]
    [DataRow("utf-8")]
    [DataRow("utf-16")]
    [DataRow("utf-16BE")]
    [DataRow("latin1")]
    public void ReadsEachEncodingWithOrWithoutItsMark(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.AreEqual(Expected, Reading.Of(encoding.GetBytes(Clean)).Describe());
        Assert.AreEqual(Expected, Reading.Of([.. encoding.GetPreamble(), .. encoding.GetBytes(Clean)]).Describe());
    }

    [TestMethod]
    [DataRow("Time (ms)", 0, 0.5, 2000)]
    [DataRow("timestamp_us", 5e6, 4000, 250)]
    [DataRow("time", 1.7e9, 0.001, 1000)]
    [DataRow("t (s)", 0, 1 / 993.0, 993)]
    public void TakesTheRateFromRoundedTimes(string label, double start, double step, double rateHz)
    {
        string rows = string.Concat(Enumerable.Range(0, 2000).Select(row => $"{start + row * step:F4},0\n"));

        Assert.AreEqual(rateHz, Reading.Of($"{label},EMG\n{rows}").Signals[1].RateHz);
    }

    [TestMethod]
    public void SaysWhereAnUncertainRateCameFrom()
    {
        Reading.Of("time,EMG\n0,1\n0.002,2\n").Noted("as seconds gives 500 Hz");
        Reading.Of(Clean, At1000Hz).Noted("from --rate");
        Reading.Of(Clean + "0.005,1,1\n0.006,1,1\n").Noted("rows may be missing");
    }

    [TestMethod]
    [DataRow("EMG,grip\n1,2\n3,4\n", "--rate")]
    [DataRow("time,EMG\n0,1\n1,2\n2,3\n", "unknown unit")]
    [DataRow(Clean + "0.001,0,0\n", "line 5, column 1 ('time_s') goes back")]
    [DataRow(Clean + "#DIV/0!,0,0\n", "line 5, column 1 ('time_s') holds '#DIV/0!'")]
    [DataRow(Clean + "5,0,0\n", "line 5")]
    [DataRow(Clean + "0.003,oops,0\n", "line 5, column 2 ('EMG 1') holds 'oops'")]
    [DataRow(Clean + "0.003,1e99,0\n", "line 5, column 2")]
    [DataRow(Clean + "0.003,\"1,234\",0\n", "holds '1,234'")]
    [DataRow(Clean + "0.003,1\n0.004,1,1\n", "line 5, has 2 cells")]
    [DataRow(Clean + "0.003,1,5,1\n", "line 5, has 4 cells")]
    [DataRow(Clean + "0.003,1,\"1\n0.004,1,1\n", "line 5, opens a quotation mark")]
    [DataRow("time_s,EMG\n0,oops\n0.001,1\n0.002,1\n", "line 2, column 2")]
    [DataRow("time_s,EMG\n0,NaN\n0.001,NaN\n", "'EMG' holds no plain numbers")]
    [DataRow(Rows, "no header row")]
    [DataRow(Header, "no rows of numbers")]
    public void RefusesWhatItCannotReadFaithfully(string text, string words) =>
        Reading.Refused(() => Reading.Of(text), words);

    [TestMethod]
    public void AStrayByteDoesNotSpoilTheUnits() =>
        Assert.AreEqual(Expected, Reading.Of([.. Encoding.UTF8.GetBytes(Clean + "# caf"), 0xE9, 10]).Describe());

    [TestMethod]
    public void RefusesAnOverlongLine() =>
        Reading.Refused(() => Reading.Of(Header + new string('1', Limits.LineCharacters + 1)), "line 2, is longer");

    [TestMethod]
    public void BridgesShortGapsWithThePreviousValue()
    {
        Recording recording = Reading.Of("EMG,grip\nNaN,1\n7,\n,NA\n#N/A,4\n9,5\n", At1000Hz);

        Assert.AreEqual("EMG|Emg||1000|7 7 7 7 9\ngrip|Target||1000|1 1 1 4 5", recording.Describe());
        recording.Noted("'grip' lacks 2 of 5 values, the first on line 3");
    }

    [TestMethod]
    public void ALongGapMattersOnlyInASignalThatIsUsed()
    {
        static string Table(int gap) => "EMG,grip,heat\n1,1,1\n" + string.Concat(Enumerable.Repeat("1,1,NaN\n", gap));

        Assert.HasCount(51, Reading.Of(Table(50), At1000Hz).Signals[2].Samples);
        Reading.Refused(() => Reading.Of(Table(51), At1000Hz), "line 3, column 3 ('heat') starts a run of 51");
        Reading.Of(Table(51), At1000Hz with { Target = ["grip"] }).Noted("Not read, because of text or gaps: heat");
    }
}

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
            Clean + "0.003,1,-",
            Clean + "End of export\nSigned\n",
            Clean + new string('\n', 300) + new string('\0', 300_000),
            Clean.Replace("\n", "\r\r\n"),
            Clean.Replace(',', ' '),
            Clean.Replace(",", "   ").Replace('.', ','),
            "subject,age,rate\n3,25,1000\n\n" + Clean,
            Clean + "Total,299.25,30\nMean,99.75,10\n",
            Header + "-,\u00B5V,-\n" + Rows,
            Header + "7,0\n" + Rows,
            Header + Rows.Replace("0.002", Header + "0.002"),
            "sep=;\n" + Clean.Replace(',', ';'),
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
        Reading.Of("time,EMG\n0,1\n0.5,2\n").Noted("as milliseconds gives 2000 Hz");
        Reading.Of("# Sampling rate (Hz): 2048\nEMG,grip\n1,2\n3,4\n").Noted("2048 Hz comes from line 1");
    }

    [TestMethod]
    [DataRow("EMG,grip\n1,2\n3,4\n", "--rate")]
    [DataRow("time,EMG\n0,1\n1,2\n2,3\n", "--time-unit")]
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
    [DataRow("1,5,2\n3,-1,4\n", "--rate")]
    [DataRow("time_s;EMG\n0;1,234\n1;2,345\n", "--decimal")]
    [DataRow("time_s;EMG\n0;1.234\n1;191\n", "--decimal")]
    [DataRow(Header, "no rows of numbers")]
    public void RefusesWhatItCannotReadFaithfully(string text, string words) =>
        Reading.Refused(() => Reading.Of(text), words);

    [TestMethod]
    [DataRow("0;1,234\n1;2,5", null, "1.234 2.5")]
    [DataRow("0;1,234\n1;2,345", ',', "1.234 2.345")]
    [DataRow("0;1,234\n1;2,345", '.', "1234 2345")]
    [DataRow("0;1.234\n1;-2.345,5", null, "1234 -2345.5")]
    [DataRow("0,0;1.234\n1,0;191", null, "1234 191")]
    [DataRow("0;1 234,5\n1;7", null, "1234.5 7")]
    [DataRow("0;1'234.5\n1;7", null, "1234.5 7")]
    public void ReadsGroupedDigitsOnceTheMarkIsKnown(string rows, char? mark, string values) => Assert.AreEqual(
        values, string.Join(' ', Reading.Of($"time_ms;EMG\n{rows}\n", new() { DecimalMark = mark }).Signals[1].Samples));

    [TestMethod]
    public void ACodePageIsTheUsersToName()
    {
        byte[] russian = CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes(Clean.Replace("grip", "\u0441\u0438\u043B\u0430"));

        Reading.Of(russian).Noted("--encoding");
        Assert.AreEqual("\u0441\u0438\u043B\u0430", Reading.Of(russian, new() { Encoding = "cp1251" }).Signals[2].Label);
        Reading.Refused(() => Reading.Of(russian, new() { Encoding = "klingon" }), "--encoding");
    }

    [TestMethod]
    public void NumbersAreThoseThatTheRuntimeParses()
    {
        var random = new Random(3);
        string[] formats = ["R", "F0", "F3", "F12", "E2", "e18", "G9", "+0.0;-0.0;0", "#.00"];
        string[] cells = [.. Enumerable.Range(0, 5000).Select(i =>
            ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-25, 25))).ToString(formats[i % formats.Length]))];

        float[] read = Reading.Of($"EMG\n{string.Join('\n', cells)}\n", At1000Hz).Signals[0].Samples;

        CollectionAssert.AreEqual(Array.ConvertAll(cells, cell => (float)double.Parse(cell)), read);
    }

    [TestMethod]
    public void ALastNumberWithTooFewDecimalsWasCutOff()
    {
        string table = "EMG,grip\n" + string.Concat(Enumerable.Repeat("1.50,12.25\n", 20));

        Assert.HasCount(20, Reading.Of(table + "1.50,1", At1000Hz).Signals[1].Samples);
        Assert.HasCount(21, Reading.Of(table + "1.50,1.00", At1000Hz).Signals[1].Samples);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("Left arm, at rest\n")]
    [DataRow("0,1,2,3\n")]
    [DataRow("12,3\n")]
    public void BareColumnsAreEmgUnlessTheyCountTimeOrRows(string above)
    {
        string table = above
            + string.Concat(Enumerable.Range(0, 100).Select(i => $"{i / 2},{1.7e9 + i / 500.0:F3},{i * 7 % 5},{i % 3 * 2}\n"));
        static string Roles(Recording recording) => string.Join(' ', recording.Signals.Select(signal => signal.Role));

        Recording bare = Reading.Of(table);

        Assert.AreEqual("Counter Time Emg Emg", Roles(bare));
        Assert.AreEqual((500, 100), (bare.Signals[2].RateHz, bare.Signals[2].Samples.Length));
        bare.Noted("taken as EMG");
        Assert.AreEqual("Counter Time Emg Target", Roles(Reading.Of(table, new() { Target = ["4"] })));
    }

    [TestMethod]
    [DataRow("EMG\n1,5\n-2,05\n", "1.5 -2.05")]
    [DataRow("grip,EMG\n1,5\n-2,05\n", "5 5")]
    public void OneColumnMayHaveDecimalCommas(string text, string values) =>
        Assert.AreEqual(values, string.Join(' ', Reading.Of(text, At1000Hz).Signals[^1].Samples));

    [TestMethod]
    [DataRow("Interval=\t0.001 s\nChannelTitle=\tEMG\tgrip\nRange=\t2 mV\t10 V\n")]
    [DataRow("Samples\t9\t9\nY_Unit_Label\tVolts\tNewtons\nDelta_X\t0.001\t0.001\nX_Value\tEMG\tgrip\tComment\n")]
    public void FindsTheHeaderAmongSettings(string above)
    {
        Recording recording = Reading.Of(above + string.Concat(Enumerable.Range(0, 50).Select(row => $"{row / 1000.0}\t1\t2\n")));

        Assert.AreEqual(("EMG", 1000, 50), (recording.Signals[1].Label, recording.Signals[1].RateHz, recording.Signals[1].Samples.Length));
    }

    [TestMethod]
    public void ARemarkMayWrap() => Assert.AreEqual(
        "EMG|Emg||1000|1 2 3", Reading.Of("EMG,note\n1,\"at\nrest\"\n2,5\" cuff\n3,a\n", At1000Hz).Describe().Split('\n')[0]);

    [TestMethod]
    public void ARampInTheFirstColumnIsNoClock()
    {
        string rows = string.Concat(Enumerable.Range(0, 4000).Select(row => $"{Math.Min(row % 2000, 2000 - row % 2000) / 1000.0},1\n"));

        Assert.AreEqual(SignalRole.Target, Reading.Of("wrist,EMG\n" + rows, At1000Hz).Signals[0].Role);
        Reading.Refused(() => Reading.Of("wrist,EMG\n" + rows), "--rate");
    }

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
        static string Table(int gap) => "EMG,grip,heat\n1,1,1\n" + string.Concat(Enumerable.Repeat("1,1,NaN\n", gap)) + "1,1,1\n";

        Assert.HasCount(52, Reading.Of(Table(50), At1000Hz).Signals[2].Samples);
        Reading.Refused(() => Reading.Of(Table(51), At1000Hz), "line 3, column 3 ('heat') starts a run of 51");
        Reading.Of(Table(51), At1000Hz with { Target = ["grip"] }).Noted("Not read, because of text or gaps: heat");
    }
}

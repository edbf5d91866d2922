using System.Globalization;
using System.Text;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class TableSpellingTests
{
    private static readonly DateTime Evening = new(2024, 2, 28, 23, 59, 59, 900, DateTimeKind.Utc);
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    private static readonly (string Heading, Func<double, string> Write)[] Clocks =
    [
        ("time_s", s => s.ToString("F4", Plain)),
        ("time", s => (s + 12).ToString("F4", Plain)),
        ("time_ms", s => (s * 1e3).ToString("F1", Plain)),
        ("timestamp", s => (s * 1e3 + 5000).ToString("F1", Plain)),
        ("timestamp", s => ((uint.MaxValue - 50_000 + (long)Math.Round(s * 1e6)) % (1L << 32)).ToString(Plain)),
        ("timestamp", s => (1.7e9 + s).ToString("F6", Plain)),
        ("timestamp", s => (1.7e12 + s * 1e3).ToString("F1", Plain)),
        ("stamp", s => (1_700_000_000_000_000_000 + (long)Math.Round(s * 1e9)).ToString(Plain)),
        ("Zeit", s => At(s).ToString("HH:mm:ss.ffff", Plain)),
        ("time", s => At(s).ToString("o", Plain)),
        ("time", s => At(s).ToString("yyyy-MM-dd HH:mm:ss.ffffff", Plain)),
        ("time", s => At(s).ToString("dd/MM/yyyy HH:mm:ss.ffff", Plain)),
        ("time", s => At(s).ToString("mm:ss.ffff", Plain)),
    ];

    [TestMethod]
    public void EveryMixOfHabitsGivesTheSameSignalsUnderAnyLocale()
    {
        var foreign = (CultureInfo)Plain.Clone();
        foreign.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212" };
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            double rateHz = Any(random, 200, 250, 500, 2000);
            int rows = random.Next(40, 300);
            float[][] values = [.. Enumerable.Range(0, 3).Select(_ =>
                Enumerable.Range(0, rows).Select(_ => random.Next(-9999, 9999) / 100f).ToArray())];
            string text = Spell(random, rateHz, values);
            var encoding = Encoding.GetEncoding(Any(random, "utf-8", "utf-8", "utf-16", "utf-16BE", "latin1"));
            CultureInfo.CurrentCulture = Any(random, Plain, foreign);
            try
            {
                Signal[] read = [.. Reading.Of([.. Any(random, encoding.GetPreamble(), []), .. encoding.GetBytes(text)]).Signals
                    .Where(signal => signal.Role is SignalRole.Emg or SignalRole.Target)];
                string context = $"Seed {seed}:\n{text[..400]}";
                Assert.AreEqual(
                    $"emg1 emg \u00B5v {rateHz}|emg2 emg \u00B5v {rateHz}|grip target n {rateHz}",
                    string.Join('|', read.Select(s => $"{s.Label} {s.Role} {s.Unit} {s.RateHz}")).ToLowerInvariant(),
                    context);
                CollectionAssert.AreEqual(values.SelectMany(v => v).ToList(), read.SelectMany(s => s.Samples).ToList(), context);
            }
            catch (InputException problem)
            {
                Assert.Fail($"Seed {seed}: {problem.Message}\n{text[..400]}");
            }
            finally
            {
                CultureInfo.CurrentCulture = Plain;
            }
        }
    }

    [TestMethod]
    public void PandasReadsTheSameValuesFromWhatItWrites()
    {
        using var scratch = new Scratch();
        string[] sums = Python.Run(
            """
            import sys, numpy as np, pandas as pd
            table = pd.DataFrame(np.random.default_rng(1).normal(size=(5000, 2)) * [1e-4, 300], columns=['emg', 'grip'])
            table.index = pd.date_range('2024-01-01 23:59:59', periods=5000, freq='500us', tz='UTC')
            table.to_csv(sys.argv[1], sep=';', decimal=',', encoding='utf-16')
            read = pd.read_csv(sys.argv[1], sep=';', decimal=',', encoding='utf-16', index_col=0, float_precision='round_trip')
            print(*(read[name].to_numpy('float32').view('int32').sum(dtype='int64') for name in read))
            """,
            scratch["a.csv"]).Trim().Split(' ');

        Signal[] read = [.. RecordingReader.Read(scratch["a.csv"]).Signals.Skip(1)];

        CollectionAssert.AreEqual(sums, Array.ConvertAll(read, s => $"{s.Samples.Sum(v => (long)BitConverter.SingleToInt32Bits(v))}"));
        Assert.AreEqual(2000, read[0].RateHz);
    }

    private static string Spell(Random random, double rateHz, float[][] values)
    {
        string separator = Any(random, ",", ", ", ";", "\t", "|", " ", "   ");
        string quote = Any(random, "", "", "\"");
        string mark = separator[0] == ',' && quote == "" ? "." : Any(random, ".", ",");
        string trailing = Any(random, "", separator);
        string Line(IEnumerable<string> cells) => string.Join(separator, cells.Select(cell => quote + cell + quote)) + trailing;
        (string time, Func<double, string> write) = Any(random, Clocks);
        string Row(int row) => Line(values.Select(column => column[row].ToString("F2", Plain)).Prepend(write(row / rateHz))
            .Select(cell => cell.Replace(".", mark)));

        string[] names = Any<string[]>(random, [time, "emg1", "emg2", "grip"], [time.ToUpperInvariant(), "EMG1", "EMG2", "GRIP"]);
        string[] units = ["", "\u00B5V", "\u00B5V", "N"];
        List<string> lines = [.. Any<string[]>(random, [], ["Left arm, trial 3", ""], ["# exported 2024-02-28", "# gain 24"])];
        lines.AddRange(separator[0] != ' ' && random.Next(3) == 0 ? [Line(names), Line(units)]
            : [Line(names.Zip(units, (name, unit) => unit == "" ? name : $"{name} ({unit})"))]);
        lines.AddRange(Enumerable.Range(0, values[0].Length).Select(Row));
        lines.Insert(lines.Count - 9, Any(random, "", "# pause", separator + separator));
        string cutOff = Row(0)[..random.Next(1, Row(0).TrimEnd([.. separator, '"']).Length - 2)];
        lines.AddRange(Any<string[]>(random, [], [""], ["", "", ""], [cutOff]));
        return string.Join(Any(random, "\n", "\r\n", "\r"), lines);
    }

    private static DateTime At(double seconds) => Evening.AddTicks((long)Math.Round(seconds * 1e7));

    private static T Any<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];
}

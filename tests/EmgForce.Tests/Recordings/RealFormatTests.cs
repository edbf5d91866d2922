using System.Globalization;
using System.Text.Json;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

/// <summary>Files as other tools wrote them, against what pandas, SciPy, h5py and MNE read in them.</summary>
[TestClass]
public sealed class RealFormatTests
{
    [TestMethod]
    public void EveryExpectedRowIsReadAndSurvivesConversion()
    {
        using var scratch = new Scratch();
        string[][] rows = [.. File.ReadLines(Needs.Shared("formats/expected.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.IsNotEmpty(rows);
        foreach (string[] row in rows)
        {
            string path = Needs.Shared($"formats/{row[0]}");
            string[] options = Outcome.OfEmgforce("inspect", path) is { Status: 1 } refusal && refusal.Error.Contains("--rate")
                ? ["--rate", row[2]] : [];
            Assert.AreEqual(row[0] is "headerless.csv" or "glitchy-force.csv", options.Length > 0, row[0]);
            Holds(row, [path, .. options], unit: row[3]);
            foreach (string converted in new[] { scratch["a.bdf"], scratch["a.csv"] })
            {
                Outcome.OfEmgforce(["convert", path, .. options, "-o", converted]).Succeeded();
                Holds(row, [converted], unit: "");
            }
        }
    }

    [TestMethod]
    [DataRow("glitchy-force.csv --rate 200", "repeated_rows target_spikes")]
    [DataRow("ninapro-db1.mat", "envelope")]
    [DataRow("ros-export.csv", "gap")]
    [DataRow("emg_healthy.hea", "")]
    [DataRow("opensignals.txt", "")]
    public void TheHealthCheckFindsWhatIsKnownOfAFile(string arguments, string kinds)
    {
        string[] words = arguments.Split(' ');
        JsonElement health = Inspect([Needs.Shared($"formats/{words[0]}"), .. words[1..]]).GetProperty("health");
        Assert.AreEqual(kinds, string.Join(' ', health.EnumerateArray().Select(found => found.GetProperty("kind").GetString()).Distinct()));
    }

    private static void Holds(string[] row, string[] arguments, string unit)
    {
        bool Near(JsonElement signal, string field, int column, double share) =>
            signal.GetProperty(field).ValueKind == JsonValueKind.Number
            && Math.Abs((signal.GetProperty(field).GetDouble() / double.Parse(row[column], CultureInfo.InvariantCulture)) - 1) <= share;
        JsonElement signals = Inspect(arguments).GetProperty("signals");
        Assert.Contains(
            signal => Near(signal, "rate_hz", 2, 1e-4) && Near(signal, "samples", 4, 0) && Near(signal, "min", 5, 1e-4)
                && Near(signal, "max", 6, 1e-4) && (unit == "" || signal.GetProperty("unit").GetString() == unit),
            signals.EnumerateArray(),
            $"{string.Join(' ', row)} in {arguments[0]}: {signals}");
    }

    private static JsonElement Inspect(string[] arguments) =>
        JsonElement.Parse(Outcome.OfEmgforce(["inspect", .. arguments, "--json"]).Succeeded().Output);
}

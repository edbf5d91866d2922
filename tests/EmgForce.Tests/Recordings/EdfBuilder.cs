using System.Text;

namespace EmgForce.Tests.Recordings;

/// <summary>Makes small EDF and BDF files, in which a value is its digital code / 10 + 50.</summary>
internal static class EdfBuilder
{
    public static int Code(int signal, int sample, bool bdf) => (sample * 37 + signal * 500 - 1000) * (bdf ? 200 : 1);

    public static byte[] Build(bool bdf, int records, int statedRecords, params (string Label, int PerRecord)[] signals)
    {
        string Each(int width, Func<(string Label, int PerRecord), object> field) =>
            string.Concat(signals.Select(signal => $"{field(signal)}".PadRight(width)));

        string header = (bdf ? "\u00FFBIOSEMI" : "0").PadRight(168) + "01.01.0000.00.00"
            + $"{256 * (signals.Length + 1),-8}{"",44}{statedRecords,-8}{0.5,-8}{signals.Length,-4}"
            + Each(16, s => s.Label) + Each(80, _ => "") + Each(8, _ => "\u00B5V")
            + Each(8, _ => -2950) + Each(8, _ => 3050) + Each(8, _ => -30000) + Each(8, _ => 30000)
            + Each(80, _ => "") + Each(8, s => s.PerRecord) + Each(32, _ => "");
        List<byte> bytes = [.. Encoding.Latin1.GetBytes(header)];
        for (int record = 0; record < records; record++)
        {
            foreach ((int index, (_, int perRecord)) in signals.Index())
            {
                bytes.AddRange(Enumerable.Range(record * perRecord, perRecord)
                    .SelectMany(sample => BitConverter.GetBytes(Code(index, sample, bdf)).Take(bdf ? 3 : 2)));
            }
        }

        return [.. bytes];
    }
}

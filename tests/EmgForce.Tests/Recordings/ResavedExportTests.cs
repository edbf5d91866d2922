using System.Text;
using System.Text.RegularExpressions;
using EmgForce.Recordings;
using static EmgForce.Tests.Recordings.ExportBuilder;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class ResavedExportTests
{
    public static IEnumerable<string> Exports => [OpenBci(), OldOpenBci, BrainFlow(), Discover, EmgWorks, OpenSignals()];

    [TestMethod]
    [DynamicData(nameof(Exports))]
    public void EncodingLineEndsAndLocaleChangeNothing(string clean)
    {
        string expected = Reading.Of(clean).Describe();
        string local = Regex.Replace(Regex.Replace(clean, "(?m)(?<!^#.*)[,\t]", ";"), @"(?m)(?<!^#.*)(?<=\d)\.(?=\d)", ",");
        foreach (string text in (string[])[clean.ReplaceLineEndings("\r\n"), clean.ReplaceLineEndings("\r"), clean.TrimEnd('\n'), local])
        {
            foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1])
            {
                Assert.AreEqual(expected, Reading.Of([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]).Describe());
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Exports))]
    public void ACutOffLastLineIsLeftOut(string clean)
    {
        string last = clean.TrimEnd('\n').Split('\n')[^1];
        Recording cut = Reading.Of(clean + last[..(last.IndexOfAny([',', '\t']) + 3)]);
        Assert.AreEqual(Reading.Of(clean).Describe(), cut.Describe());
        cut.Noted("cut off");
    }
}

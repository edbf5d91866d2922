using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Boards;

[TestClass]
public sealed class BoardReadingTests
{
    private static readonly JsonSerializerOptions EveryField = new() { IncludeFields = true };
    private static readonly string[] OddValues =
        ["null", "-1", "0", "7", "39", "1e99", "2147483647", "\"\"", "\"linux\"", "[]", "[{}]", "{}", "true"];

    [TestMethod]
    public void TheCerelogHasItsMakersPinsAndNoIsolation()
    {
        BoardSetup board = BoardCatalog.Load("Cerelog-ESP-EEG").Setup;

        Assert.StartsWith("18 23 19 5 27 12 14 13 17 ", string.Join(' ', Wiring.Of(board).Select(wire => wire.Pin)));
        Assert.IsFalse(board.LinkIsolated);
    }

    [TestMethod]
    public void ALinuxBoardSaysSoWhateverItsBusesAreNumbered()
    {
        BoardSetup board = Edited.Board("raspberry-pi", "front_end.spi.bus=3; link.uart=2; linux.uarts.0.uart=2").Setup;

        Assert.AreEqual(Platform.Linux, BoardFile.Read(BoardFile.Write(board)).Platform);
        Assert.AreEqual(Platform.Esp32, BoardCatalog.Load("s3-accelerated").Setup.Platform);
    }

    [TestMethod]
    public void EveryBuiltInBoardSurvivesStoring()
    {
        foreach (string name in BoardCatalog.Names)
        {
            BoardSetup stored = BoardFile.Read(BoardFile.Write(BoardCatalog.Load(name).Setup));

            Assert.AreEqual(name, stored.Name);
            Assert.AreEqual(Dump(BoardCatalog.Load(name).Setup), Dump(stored));
        }
    }

    [TestMethod]
    public void OnlyABoardThatNeedsASectionHasOne()
    {
        foreach (BoardSetup board in BoardCatalog.Names.Select(name => BoardCatalog.Load(name).Setup))
        {
            byte[] file = BoardFile.Write(board);
            BoardSetup stored = BoardFile.Read(file);
            Assert.AreEqual(board.Limb.Second is null && board.FrontEnd.PairInputs is null ? 1 : 2, file[4], board.Name);
            CollectionAssert.AreEqual(board.FrontEnd.PairInputs, stored.FrontEnd.PairInputs);
            Assert.AreEqual(
                JsonSerializer.Serialize(board.Limb.Parts(), EveryField), JsonSerializer.Serialize(stored.Limb.Parts(), EveryField));
        }
    }

    // By reflection, so that a field added to the setup and forgotten in the file fails here.
    [TestMethod]
    public void EveryFieldIsStored()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            var board = (BoardSetup)Filled(typeof(BoardSetup), new Random(seed));
            string before = Dump(board);

            Assert.AreEqual(before, Dump(BoardFile.ReadFields(BoardFile.Write(board))));
            Assert.AreEqual(before, Dump(board));
        }
    }

    [TestMethod]
    public void ADamagedFileIsRefusedEvenUnderAGoodChecksum()
    {
        byte[] file = BoardFile.Write(BoardCatalog.Load("s3-dynamixel").Setup);
        byte[] body = file[10..^4];
        for (int index = 0; index < file.Length; index++)
        {
            byte[] flipped = [.. file];
            flipped[index] ^= 0x10;
            Assert.ThrowsExactly<BadDataException>(() => BoardFile.Read(flipped));
        }

        foreach (byte[] wrong in Enumerable.Range(0, body.Length).Select(length => body[..length]).Append([.. body, 0]))
        {
            var writer = new ByteWriter();
            writer.WriteBytes(wrong);
            Assert.ThrowsExactly<BadDataException>(() => BoardFile.Read(new Envelope("EMGB", 1, "board file").Wrap(writer)));
        }
    }

    [TestMethod]
    public void AnyValueAnywhereIsRefusedInWordsOrCanBeStored()
    {
        var random = new Random(1);
        int accepted = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            JsonNode root = Edited.Tree(BoardCatalog.Names[trial % BoardCatalog.Names.Count]);
            JsonNode[] nodes = [.. Descendants(root)];
            nodes[random.Next(nodes.Length)].ReplaceWith(JsonNode.Parse(OddValues[random.Next(OddValues.Length)]));
            try
            {
                BoardSetup board = BoardCatalog.Parse(root.ToJsonString(), "odd.json").Setup;
                Assert.AreEqual(Dump(board), Dump(BoardFile.Read(BoardFile.Write(board))));
                accepted++;
            }
            catch (InputException refusal)
            {
                Assert.StartsWith("odd.json", refusal.Message);
            }
        }

        Assert.IsInRange(30, 1000, accepted);
    }

    [TestMethod]
    [DataRow("{\n\"version\": 1\n\"name\": 2 }", "not valid JSON at line 3")]
    [DataRow("{ \"version\": 1, \"\\uD800\": 2 }", "not valid JSON")]
    [DataRow("{ \"version\": 1, \"name\": \"\\uD800\" }", "not valid JSON")]
    [DataRow("{ \"version\": 1, \"name\": \"a\", \"name\": \"b\" }", "name is given twice")]
    [DataRow("[1]", "not a board description")]
    public void BrokenJsonIsExplained(string json, string expected)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["b.json"], json);

        Outcome.OfEmgforce("boards", scratch["b.json"]).FailedSaying("b.json", expected);
    }

    [TestMethod]
    public void AnotherCodePageMattersOnlyOutsideComments()
    {
        using var scratch = new Scratch();
        string text = BoardCatalog.Text("devkit-servo");
        File.WriteAllText(scratch["comment.json"], text, Encoding.Latin1);
        File.WriteAllText(scratch["value.json"], text.Replace("hobby", "Müller"), Encoding.Latin1);
        File.WriteAllText(scratch["wide.json"], text.Replace("hobby", "Müller"), Encoding.Unicode);

        Assert.AreEqual("devkit-servo", BoardCatalog.Load(scratch["comment.json"]).Name);
        Assert.Contains("Müller", BoardCatalog.Load(scratch["wide.json"]).Summary);
        Outcome.OfEmgforce("boards", scratch["value.json"]).FailedSaying("summary is not in UTF-8");
    }

    [TestMethod]
    public void TheCommandListsShowsAndChecks()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["copy.json"], Outcome.OfEmgforce("boards", "devkit-servo", "--source").Succeeded().Output);
        File.WriteAllText(scratch["bad.json"], Edited.Json("devkit-servo", "panel.led=6; link.uart=1"));
        File.WriteAllText(scratch["big.json"], new string(' ', 70_000));

        JsonNode listed = JsonNode.Parse(Outcome.OfEmgforce("boards", "--json").Succeeded().Output);
        CollectionAssert.AreEqual(
            BoardCatalog.Names.ToArray(), listed["boards"].AsArray().Select(b => (string)b["name"]).ToArray());
        Assert.MatchesRegex(@"34 +ADS1299 DRDY", Outcome.OfEmgforce("boards", scratch["copy.json"]).Succeeded().Output);
        Assert.Contains("warning: GPIO 12 (ADS1299 RESET)", Outcome.OfEmgforce("boards", "cerelog-esp-eeg").Succeeded().Error);
        Outcome.OfEmgforce("boards", scratch["bad.json"]).FailedSaying("2 problems", "  GPIO 6 (LED)", "  The link is on UART 1");
        Outcome.OfEmgforce("boards", scratch["big.json"]).FailedSaying("over 64 kB");
        Outcome.OfEmgforce("boards", "devkit").FailedSaying("no board 'devkit'", "devkit-servo");
        Assert.AreEqual(2, Outcome.OfEmgforce("boards", "--source").Status);
    }

    private static string Dump(BoardSetup board) => JsonSerializer.Serialize(board, EveryField);

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (node as JsonArray ?? (node as JsonObject)?.Select(pair => pair.Value) ?? []).SelectMany(
            child => Descendants(child).Append(child));

    private static object Filled(Type type, Random random)
    {
        if (type.IsArray)
        {
            var items = Array.CreateInstanceFromArrayType(type, 2);
            items.SetValue(Filled(type.GetElementType(), random), 0);
            items.SetValue(Filled(type.GetElementType(), random), 1);
            return items;
        }

        if (type.IsValueType || type == typeof(string))
        {
            return type.IsEnum ? Enum.GetValues(type).GetValue(random.Next(Enum.GetValues(type).Length))
                : type == typeof(bool) ? random.Next(2) == 1
                : type == typeof(int) ? random.Next(int.MinValue, int.MaxValue)
                : $"n{random.Next()}";
        }

        object value = Activator.CreateInstance(type);
        Array.ForEach([.. type.GetFields().Where(field => !field.IsLiteral)], field =>
            field.SetValue(value, Filled(field.FieldType, random)));
        return value;
    }
}

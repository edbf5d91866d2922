using System.Net;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Bench.Page;

[TestClass]
public sealed class PageGuardTests
{
    [TestMethod]
    [DataRow("Host", "elsewhere.example:PORT", "application/json", """{"name":"a"}""", 403)]
    [DataRow("Origin", "http://elsewhere.example", "application/json", """{"name":"a"}""", 403)]
    [DataRow("Origin", "http://127.0.0.1:1", "application/json", """{"name":"a"}""", 403)]
    [DataRow("Origin", "null", "application/json", """{"name":"a"}""", 403)]
    [DataRow("Sec-Fetch-Site", "cross-site", "application/json", """{"name":"a"}""", 403)]
    [DataRow("Origin", "http://127.0.0.1:PORT", "text/plain", """{"name":"a"}""", 415)]
    [DataRow("Origin", "http://127.0.0.1:PORT", "application/json", """{"name":""", 400)]
    [DataRow("Origin", "http://127.0.0.1:PORT", "application/json", """{"name":5}""", 400)]
    [DataRow("Origin", "http://127.0.0.1:PORT", "application/json", """{"name":" "}""", 400)]
    [DataRow("Origin", "http://127.0.0.1:PORT", "application/json", """{"name":"a"}""", 200)]
    [DataRow("Host", "localhost:PORT", "application/json", """{"name":"a"}""", 200)]
    public async Task OnlyThePagesOwnSoundRequestsAreCarriedOut(string header, string value, string type, string body, int status)
    {
        await using PageRig rig = await PageRig.Start(speed: 1);
        using var request = new HttpRequestMessage(HttpMethod.Post, "api/wearer");
        request.Content = new StringContent(body, Encoding.UTF8, type);
        request.Headers.Add(header, value.Replace("PORT", $"{rig.Http.BaseAddress!.Port}", StringComparison.Ordinal));
        using HttpResponseMessage answer = await rig.Http.SendAsync(request);

        Assert.AreEqual(status, (int)answer.StatusCode);
        Assert.HasCount(status == 200 ? 1 : 0, Directory.GetDirectories(rig.Folder));
        Assert.Contains("frame-ancestors 'none'", answer.Headers.GetValues("Content-Security-Policy").Single());
    }

    [TestMethod]
    public async Task StepsOutOfOrderAreRefusedAndAStopNeverIs()
    {
        await using PageRig rig = await PageRig.Start(speed: 1);
        foreach (string action in (string[])["selftest", "plan", "record", "still", "train", "try", "shape", "reach", "deploy", "undo"])
        {
            Assert.Contains("first", (string)(await rig.Post(action, expected: HttpStatusCode.Conflict))["error"]!);
        }

        await rig.Post("stop", "not an object");
        await rig.Post("acknowledge", expected: HttpStatusCode.BadRequest);
        await rig.Post("dance", expected: HttpStatusCode.NotFound);
        await rig.Post("fault", new { name = "gremlin" }, HttpStatusCode.BadRequest);
        await rig.Post("wearer", new { name = new string('a', 20_000) }, HttpStatusCode.RequestEntityTooLarge);
    }

    [TestMethod]
    public async Task OnlyThePagesOwnOriginGetsTheSocket()
    {
        await using PageRig rig = await PageRig.Start(speed: 1);
        var address = new Uri($"ws://{rig.Http.BaseAddress!.Authority}/api/socket");
        using ClientWebSocket own = new(), foreign = new();
        (own.Options.Proxy, foreign.Options.Proxy) = (null, null);
        own.Options.SetRequestHeader("Origin", $"http://{address.Authority}");
        foreign.Options.SetRequestHeader("Origin", "null");

        await own.ConnectAsync(address, CancellationToken.None);
        Assert.Contains("403", (await Assert.ThrowsAsync<WebSocketException>(() => foreign.ConnectAsync(address, default))).Message);
    }

    [TestMethod]
    public void EveryNameGetsAPlainFolderOfItsOwn()
    {
        string[] folders =
            Array.ConvertAll(["<b>x</b>/../y", "b x b y", "..", ".", "CON", "名", "字", @"C:\a"], WearerFolder.SafeName);
        CollectionAssert.AllItemsAreUnique(folders);
        Array.ForEach(folders, folder => Assert.MatchesRegex("^([a-z0-9]+-)+[0-9a-f]{8}$", folder));
    }

    [TestMethod]
    public async Task AnUnisolatedBoardIsUsedOnlyOnceThatIsConfirmed()
    {
        BoardSetup setup = BoardCatalog.Load("devkit-servo").Setup;
        setup.LinkIsolated = false;
        using var board = new BoardServer(new SimulatedBoard(setup, new LiveWearer()), new LoopbackPort(), speed: 15);
        await using PageRig rig = await PageRig.Start(port: board.Port);

        Assert.AreEqual("isolation", (string?)(await rig.Do("connect"))["link"]!["status"]);
        await rig.Post("selftest", expected: HttpStatusCode.Conflict);
        await rig.Post("cable", new { plugged = false }, HttpStatusCode.NotFound);
        await rig.Post("isolation", new { confirmed = false });
        Assert.AreEqual("disconnected", (string?)(await rig.Idle())["link"]!["status"]);

        await rig.Do("connect");
        JsonNode state = await rig.Do("isolation", new { confirmed = true });
        Assert.AreEqual("pass", (string?)state["selfTest"]![0]!["verdict"]);
        Assert.AreEqual("connected", (string?)(await rig.Do("connect"))["link"]!["status"]);
    }
}

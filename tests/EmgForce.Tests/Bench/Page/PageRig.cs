using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using EmgForce.Bench.Page;
using EmgForce.Bench.Page.Web;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Bench.Page;

/// <summary>A page server on a scratch folder, spoken to as the page does.</summary>
internal sealed class PageRig : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(80);

    private readonly Scratch _scratch = new();
    private readonly PageOptions _options;
    private PageServer? _server;

    private PageRig(double speed, string? port) => _options = new PageOptions(Folder, new Isolation(_scratch["settings"]))
    {
        BoardPort = port,
        Simulation = port is null ? new SimulatedBench(BoardCatalog.Load("s3-servo").Setup, speed, []) : null,
    };

    public string Folder => _scratch["wearers"];

    public HttpClient Http { get; private set; } = null!;

    /// <param name="port">Without it, the board is the server's own simulated one.</param>
    public static async Task<PageRig> Start(double speed = 15, string? port = null)
    {
        var rig = new PageRig(speed, port);
        await rig.Restart();
        return rig;
    }

    /// <summary>Another server, with the same folder and board.</summary>
    public async Task Restart()
    {
        await Close();
        _server = await PageServer.StartAsync(_options);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(_server.Url) };
    }

    public async Task<JsonNode> Post(string action, object? body = null, HttpStatusCode expected = HttpStatusCode.OK)
    {
        using HttpResponseMessage answer = await Http.PostAsJsonAsync("api/" + action, body ?? new { });
        string text = await answer.Content.ReadAsStringAsync();
        Assert.AreEqual(expected, answer.StatusCode, $"{action}: {text}");
        return JsonNode.Parse(text)!;
    }

    /// <summary>Sees an action through, which must succeed.</summary>
    public async Task<JsonNode> Do(string action, object? body = null)
    {
        await Post(action, body);
        JsonNode state = await Idle();
        Assert.IsNull((string?)state["error"], $"{action}: {state["error"]}");
        return state;
    }

    public Task<JsonNode> Idle() => Until(state => state["busy"] is null);

    /// <summary>The first event of a kind that meets a condition.</summary>
    public async Task<JsonNode> Until(Func<JsonNode, bool> condition, string kind = "state")
    {
        using var patience = new CancellationTokenSource(Patience);
        using var events = new StreamReader(await Http.GetStreamAsync("api/events", patience.Token));
        while (await events.ReadLineAsync(patience.Token) is { } line)
        {
            if (line == "event: " + kind
                && JsonNode.Parse((await events.ReadLineAsync(patience.Token))!["data: ".Length..]) is { } data
                    && condition(data))
            {
                return data;
            }
        }

        throw new AssertFailedException("The event stream ended.");
    }

    public async ValueTask DisposeAsync()
    {
        await Close();
        _options.Simulation?.Dispose();
        _scratch.Dispose();
    }

    private async Task Close()
    {
        if (_server is not null)
        {
            Http.Dispose();
            await _server.DisposeAsync();
        }
    }
}

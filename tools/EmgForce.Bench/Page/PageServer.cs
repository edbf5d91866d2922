using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using EmgForce.Bench.Page.Displays;
using EmgForce.Recordings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EmgForce.Bench.Page;

/// <summary>Serves the page, its state and its actions on the loopback address. docs/reference/page-api.md lists the routes.</summary>
internal sealed class PageServer : IAsyncDisposable
{
    private const string Api = "/api/";
    private const int MostBodyBytes = 16 * 1024;
    private const int EventsPerS = 33;

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    // A build on Windows puts backslashes in the names of resources.
    private static readonly Dictionary<string, string> Files = typeof(PageServer).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith("wwwroot/", StringComparison.Ordinal))
        .ToDictionary(name => name["wwwroot".Length..].Replace('\\', '/'));

    private readonly WebApplication _app;
    private readonly Workbench _bench;
    private readonly StateDocument _state;

    private PageServer(PageOptions options)
    {
        _bench = new Workbench(options);
        _state = new StateDocument(_bench);

        // The empty builder reads no settings, so no file or variable can add an address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, options.ListenPort);
            kestrel.Limits.MaxRequestBodySize = MostBodyBytes;
        });
        _app = builder.Build();
        _app.Run(AnswerAsync);
    }

    public string Url => _app.Urls.Single() + "/";

    /// <exception cref="InputException">The port is taken, or the folder cannot be made.</exception>
    public static async Task<PageServer> StartAsync(PageOptions options)
    {
        // Training fills the pool, which grows too slowly for a stop to wait on.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, 16 + (4 * Environment.ProcessorCount)), ports);
        var server = new PageServer(options);
        try
        {
            await server._app.StartAsync();
            return server;
        }
        catch (Exception problem) when (problem is IOException or SocketException)
        {
            await server.DisposeAsync();
            throw new InputException(
                $"Cannot listen on 127.0.0.1:{options.ListenPort}. Choose another port, or 0 for any.", problem);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _bench.Dispose();
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    private static Task SendAsync(HttpResponse response, int status, string json)
    {
        (response.StatusCode, response.ContentType) = (status, "application/json; charset=utf-8");
        return response.WriteAsync(json);
    }

    private static async Task SendFileAsync(HttpResponse response, string name)
    {
        response.ContentType = ContentTypes.TryGetContentType(name, out string? type) ? type : "application/octet-stream";
        await using Stream file = typeof(PageServer).Assembly.GetManifestResourceStream(name)!;
        await file.CopyToAsync(response.Body);
    }

    private async Task AnswerAsync(HttpContext context)
    {
        try
        {
            RequestGuard.Check(context);
            string path = context.Request.Path.Value ?? "/";
            await ((context.Request.Method, path) switch
            {
                ("GET", Api + "state") => SendAsync(context.Response, StatusCodes.Status200OK, _state.Json()),
                ("GET", Api + "events") => StreamAsync(context.Response, context.RequestAborted),
                ("GET", _) when Files.TryGetValue(path == "/" ? "/index.html" : path, out string? name) =>
                    SendFileAsync(context.Response, name),
                ("POST", _) when path.StartsWith(Api, StringComparison.Ordinal) => ActAsync(context, path[Api.Length..]),
                _ => throw new Refusal(StatusCodes.Status404NotFound, "There is no such page."),
            });
        }
        catch (Exception problem) when (!context.Response.HasStarted
            && problem is Refusal or InputException or JsonException or IOException or UnauthorizedAccessException)
        {
            int status = (problem as Refusal)?.Status ?? (problem as BadHttpRequestException)?.StatusCode
                ?? StatusCodes.Status400BadRequest;
            string error = problem is JsonException wrong
                ? $"The request cannot be read at {wrong.Path ?? "$"}. Send the JSON that docs/reference/page-api.md describes."
                    : problem.Message;
            await SendAsync(context.Response, status, PageJson.Write(new { error }));
        }
    }

    private async Task ActAsync(HttpContext context, string action)
    {
        // A stop is carried out whatever its body.
        Order order = action == "stop" ? new Order()
            : await JsonSerializer.DeserializeAsync<Order>(context.Request.Body, PageJson.Options) ?? new Order();
        order.CarryOut(action, _bench);
        await SendAsync(context.Response, StatusCodes.Status200OK, _state.Json());
    }

    // Nothing is queued: a slow reader gets the newest state and skips old points, so memory stays flat.
    private async Task StreamAsync(HttpResponse response, CancellationToken gone)
    {
        response.ContentType = "text/event-stream";
        using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / EventsPerS));
        var live = new LiveFeed(_bench);
        string? shown = null;
        await response.WriteAsync("retry: 500\n\n", gone);
        do
        {
            string state = _state.Json();
            string news = state == shown ? "" : $"event: state\ndata: {shown = state}\n\n";
            await response.WriteAsync($"{news}event: live\ndata: {live.NextJson()}\n\n", gone);
        }
        while (await ticks.WaitForNextTickAsync(gone));
    }

    // The host's own would take Ctrl-C from the command line.
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

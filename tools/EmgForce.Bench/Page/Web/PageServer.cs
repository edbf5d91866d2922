using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using EmgForce.Recordings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EmgForce.Bench.Page.Web;

/// <summary>Serves a fitting on the loopback address.</summary>
internal sealed class PageServer : IAsyncDisposable
{
    private const int MostBodyBytes = 16 * 1024;

    private readonly WebApplication _app;
    private readonly Fitting _fitting;

    private PageServer(PageOptions options)
    {
        _fitting = new Fitting(options);

        // The empty builder reads no settings, so no file or variable can add an address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>().AddRoutingCore();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, options.ListenPort);
            kestrel.Limits.MaxRequestBodySize = MostBodyBytes;
        });
        _app = builder.Build();
        _app.Use(GuardAsync).UseWebSockets();
        new PageRoutes(_fitting).Map(_app);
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
        _fitting.Dispose();
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    private static async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            RequestGuard.Check(context);
            await next(context);
        }
        catch (Exception problem) when (!context.Response.HasStarted
            && problem is NotReadyException or InputException or JsonException or IOException or UnauthorizedAccessException)
        {
            context.Response.StatusCode = problem is NotReadyException ? StatusCodes.Status409Conflict
                : (problem as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest;
            string error = problem is JsonException wrong
                ? $"The request cannot be read at {wrong.Path ?? "$"}. Send the JSON that docs/reference/page-api.md describes."
                : problem.Message;
            await context.Response.WriteAsJsonAsync(new { error }, PageJson.Options);
        }
    }

    // The host's own would take Ctrl-C from the command line.
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

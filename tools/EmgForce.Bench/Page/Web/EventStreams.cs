using System.Net.WebSockets;
using System.Text;
using EmgForce.Bench.Page.Displays;
using Microsoft.AspNetCore.Http;

namespace EmgForce.Bench.Page.Web;

/// <summary>
/// Sends each viewer the state and the live events. The page uses the WebSocket: a browser opens only six HTTP connections
/// to a host, so six tabs with server-sent events would leave none for a stop.
/// </summary>
internal sealed class EventStreams(Fitting fitting, StateDocument state)
{
    private const int EventsPerS = 33;

    public async Task SendServerEventsAsync(HttpContext context)
    {
        context.Response.ContentType = "text/event-stream";
        await context.Response.WriteAsync("retry: 500\n\n");
        await SendAsync((kind, json) => context.Response.WriteAsync($"event: {kind}\ndata: {json}\n\n"), context.RequestAborted);
    }

    /// <summary>Any message from the viewer is a stop, which so needs no free connection.</summary>
    public async Task ServeSocketAsync(HttpContext context)
    {
        CancellationToken gone = context.RequestAborted;
        using WebSocket socket = context.WebSockets.IsWebSocketRequest ? await context.WebSockets.AcceptWebSocketAsync()
            : throw new InputException("This route is a WebSocket. Open it as one, or use /api/events.");
        await Task.WhenAny(ReceiveAsync(), SendAsync(
            (kind, json) => socket.SendAsync(Encoding.UTF8.GetBytes($"{{\"{kind}\":{json}}}"), WebSocketMessageType.Text, true, gone),
            gone));

        async Task ReceiveAsync()
        {
            while ((await socket.ReceiveAsync(new byte[16], gone)).MessageType != WebSocketMessageType.Close)
            {
                fitting.Holds.Stop();
            }
        }
    }

    // Nothing is queued: a slow reader gets the newest state and skips old points, so memory stays flat.
    private async Task SendAsync(Func<string, string, Task> send, CancellationToken gone)
    {
        using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / EventsPerS), fitting.Options.Time);
        var live = new LiveFeed(fitting);
        string? shown = null;
        do
        {
            string now = state.Json();
            await (now == shown ? Task.CompletedTask : send("state", now));
            shown = now;
            await send("live", live.NextJson());
        }
        while (await ticks.WaitForNextTickAsync(gone));
    }
}

using System.Text.Json;
using EmgForce.Bench.Guidance;
using EmgForce.Bench.Reaching;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace EmgForce.Bench.Page.Web;

/// <summary>Every route of the page. Programs depend on their names and on the fields of their bodies.</summary>
internal sealed class PageRoutes(Fitting fitting)
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    private readonly StateDocument _state = new(fitting);

    public void Map(IEndpointRouteBuilder routes)
    {
        var events = new EventStreams(fitting, _state);
        routes.MapGet("/api/state", SendStateAsync);
        routes.MapGet("/api/events", events.SendServerEventsAsync);
        routes.MapGet("/api/socket", events.ServeSocketAsync);
        routes.MapFallback("{*path}", _ => throw new BadHttpRequestException(
            "There is no such page or action. docs/reference/page-api.md lists them.", StatusCodes.Status404NotFound));

        // A stop is carried out whatever its body.
        routes.MapPost("/api/stop", context =>
        {
            fitting.Holds.Stop();
            return SendStateAsync(context);
        });
        Post("acknowledge", body => fitting.Holds.Acknowledge(body.Name ?? throw Missing("name")));
        Post("cancel", _ => fitting.Jobs.Cancel());
        Post("wearer", body => fitting.OpenWearer(body.Name ?? ""));
        Post("connect", body => fitting.Connection.Connect(body.Port));
        Post("isolation", body => fitting.Connection.AnswerIsolation(body.Confirmed ?? throw Missing("confirmed")));
        Post("selftest", _ => fitting.Connection.RunSelfTest());
        Post("plan", body =>
            fitting.Recorder.Plan(body.Motions ?? [], body.Postures ?? [], body.Rounds ?? GuidedProtocol.DefaultRounds, body.ForcePort));
        Post("record", body => fitting.Recorder.Record(body.Repetition));
        Post("still", _ => fitting.Recorder.RecordStill());
        Post("train", body => fitting.Trainer.Train(body.Model ?? "mlp"));
        Post("try", _ => fitting.Trial.Start());
        Post("shape", body => fitting.Trial.Tune(body.Speed, body.DeadBand));
        Post("reach", body => fitting.Reaching.Start(body.Targets ?? ReachTest.DefaultTargets));
        Post("deploy", _ => fitting.Deployment.Deploy());
        Post("undo", _ => fitting.Deployment.Undo());
        if (fitting.Options.Simulation is { } simulation)
        {
            Post("fault", body => simulation.Inject(body.Name ?? throw Missing("name")));
            Post("cable", body => simulation.Plug(body.Plugged ?? throw Missing("plugged")));
        }

        // A build on Windows puts backslashes in the names of resources.
        routes.MapGet("/", context => SendFileAsync(context.Response, "wwwroot/index.html"));
        foreach (string name in typeof(PageRoutes).Assembly.GetManifestResourceNames())
        {
            routes.MapGet(name["wwwroot".Length..].Replace('\\', '/'), context => SendFileAsync(context.Response, name));
        }

        void Post(string action, Action<Body> act) => routes.MapPost("/api/" + action, async context =>
        {
            act(await JsonSerializer.DeserializeAsync<Body>(context.Request.Body, PageJson.Options) ?? new Body());
            await SendStateAsync(context);
        });
    }

    private static InputException Missing(string field) => new($"The request lacks '{field}'. Add it.");

    private static Task SendFileAsync(HttpResponse response, string name) =>
        Results.Stream(typeof(PageRoutes).Assembly.GetManifestResourceStream(name)!, ContentTypes.Mappings[Path.GetExtension(name)])
            .ExecuteAsync(response.HttpContext);

    private Task SendStateAsync(HttpContext context) =>
        Results.Text(_state.Json(), "application/json; charset=utf-8").ExecuteAsync(context);

    private sealed record Body(
        string? Name = null, string? Port = null, bool? Confirmed = null, string[]? Motions = null, string[]? Postures = null,
        int? Rounds = null, string? ForcePort = null, int? Repetition = null, string? Model = null, double? Speed = null,
        double? DeadBand = null, int? Targets = null, bool? Plugged = null);
}

using EmgForce.Bench.Page.Actions;
using EmgForce.Bench.Page.Wearers;

namespace EmgForce.Bench.Page;

/// <summary>The parts behind the page. Their actions need no HTTP; a long one ends with <see cref="Jobs.Finished"/>.</summary>
internal sealed class Fitting : IDisposable
{
    public Fitting(PageOptions options)
    {
        Options = options;
        Wearers = new WearerList(options.Folder);
        Connection = new BoardConnection(Jobs, options);
        Holds = new LimbHolds(Jobs, Connection, options.Time);
        Recorder = new SessionRecorder(Jobs, Wearers, Connection, options.Time);
        Trainer = new SessionTrainer(Jobs, Wearers, Connection);
        Trial = new ModelTrial(Jobs, Wearers, Connection, Holds);
        Deployment = new ModelDeployment(Jobs, Wearers, Connection, Holds);
        Reaching = new ReachRunner(Jobs, Wearers, Connection, Trial);
    }

    public PageOptions Options { get; }

    public Jobs Jobs { get; } = new();

    public WearerList Wearers { get; }

    public BoardConnection Connection { get; }

    public LimbHolds Holds { get; }

    public SessionRecorder Recorder { get; }

    public SessionTrainer Trainer { get; }

    public ModelTrial Trial { get; }

    public ModelDeployment Deployment { get; }

    public ReachRunner Reaching { get; }

    /// <summary>One wearer's model must not go on running once another is chosen.</summary>
    public void OpenWearer(string name) => Jobs.WhileIdle(() => Wearers.Open(name, beforeChange: () =>
    {
        if (Connection.Live is { } link && (link.IsOnTrial || link.Runs(Wearers.Current?.ModelId)))
        {
            link.WhileStopped(link.EndTrial);
        }
    }));

    public void Dispose()
    {
        Jobs.Cancel();
        Jobs.Finished.Wait(TimeSpan.FromSeconds(1));
        Connection.Disconnect();
    }
}

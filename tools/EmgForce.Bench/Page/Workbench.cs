using EmgForce.Bench.Page.Displays;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Client;
using EmgForce.Client.SelfTest;
using EmgForce.Devices.Ads1299;
using EmgForce.Recordings;

namespace EmgForce.Bench.Page;

/// <summary>All that the page shows and does. This part has the wearer, the connection and the stop.</summary>
internal sealed partial class Workbench : IDisposable
{
    private readonly PageOptions _options;
    private volatile BoardLink? _link;
    private int _stopsUnderWay;

    public Workbench(PageOptions options)
    {
        (_options, Port) = (options, options.Simulation is null ? options.BoardPort : SimulatedBench.PortName);
        try
        {
            Wearers = WearerFolder.Names(Directory.CreateDirectory(options.Folder).FullName);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"'{options.Folder}' cannot be used as a folder. Name another with --folder.", problem);
        }
    }

    public Jobs Jobs { get; } = new();

    public Scope Scope { get; } = new();

    public SimulatedBench? Simulation => _options.Simulation;

    public BoardLink? Link => _link;

    public string? Port { get; private set; }

    /// <summary>What must be confirmed before the link is used.</summary>
    public string? Question { get; private set; }

    public StepResult[] SelfTest { get; private set; } = [];

    public WearerFolder? Wearer { get; private set; }

    public string[] Wearers { get; private set; }

    /// <summary>Waits for no action and takes no lock before the board has been told.</summary>
    public void Stop()
    {
        Interlocked.Increment(ref _stopsUnderWay);
        Jobs.Cancel();
        try
        {
            _link?.Client.Stop();
            _link?.Refresh();
        }
        catch (InputException problem)
        {
            Jobs.Error = $"The stop did not reach the board, so use its own stop or switch it off. {problem.Message}";
        }
        finally
        {
            Interlocked.Decrement(ref _stopsUnderWay);
        }
    }

    public void Open(string name) => Jobs.WhileIdle(() =>
    {
        var wearer = new WearerFolder(_options.Folder, name);
        if (Wearer is not null && wearer.Folder != Wearer.Folder)
        {
            if (IsTrying)
            {
                Stop();
            }

            EndTrial();
        }

        (Wearer, Wearers) = (wearer, WearerFolder.Names(_options.Folder));
    });

    public void Connect(string? port) => Jobs.Start("connect", () =>
    {
        string chosen = Port = (Simulation is null && !string.IsNullOrWhiteSpace(port) ? port.Trim() : Port)
            ?? throw new InputException("No port is chosen. Plug the board in, and choose its serial device.");
        return cancel => Connect(chosen, cancel);
    });

    public void AnswerIsolation(bool confirmed) => Jobs.Start("connect", () =>
    {
        BoardLink link = Question is not null && _link is { } open ? open
            : throw Refusal.NotYet("Nothing was asked. Connect first.");
        return cancel =>
        {
            if (!confirmed)
            {
                Disconnect();
                throw new InputException($"{Isolation.Warning(link.Info.Name)} Use battery power or a medical isolator.");
            }

            _options.Isolation.Confirm(link.Info.Name);
            Question = null;
            Test(link, cancel);
        };
    });

    public void RunSelfTest() => Jobs.Start("selftest", () =>
    {
        BoardLink link = RequireLink();
        return cancel => Test(link, cancel);
    });

    public void Dispose()
    {
        Jobs.Finish(TimeSpan.FromSeconds(1));
        EndTrial();
        Disconnect();
    }

    private BoardLink RequireLink() => _link is { Failure: null } link && Question is null ? link
        : throw Refusal.NotYet("No board is connected. Connect first.");

    private WearerFolder RequireWearer() => Wearer ?? throw Refusal.NotYet("No wearer is chosen. Give their name first.");

    private void Connect(string port, CancellationToken cancel)
    {
        Jobs.Report("Looking for the board");
        string? lost = _link is { Failure: not null } old ? old.Info.Name : null;
        if (_link is { Failure: null })
        {
            if (port != _link.Client.Port && Simulation is null)
            {
                EndTrial();
            }

            Disconnect();
        }

        // A serial port is opened by one at a time. A lost link stays on show until another has taken its place.
        _link?.Dispose();
        BoardClient client = Simulation?.Open() ?? BoardClient.Open(port);
        BoardLink link;
        try
        {
            client.Stop();
            link = new BoardLink(client, Scope);
        }
        catch
        {
            client.Dispose();
            throw;
        }

        Question = link.Info.LinkIsolated || _options.Isolation.IsConfirmed(link.Info.Name) ? null
            : $"{Isolation.Warning(link.Info.Name)} Whenever it is worn, will this computer run on its battery with nothing "
                + "else plugged in, or be behind a medical isolator?";
        _link = link;
        if (Question is not null)
        {
            return;
        }

        bool passed = SelfTest.Length == BoardSelfTest.Steps && SelfTest.All(step => step.Verdict != Verdict.Fail);
        if (lost == link.Info.Name && passed)
        {
            link.WhileStopped(() => link.Client.Bench(InputMode.Electrodes));
            return;
        }

        Test(link, cancel);
    }

    private void Test(BoardLink link, CancellationToken cancel) => link.WhileStopped(() =>
    {
        SelfTest = [];
        Simulation?.Play(false);
        Jobs.Report("Testing the board", 0);
        try
        {
            foreach (StepResult step in BoardSelfTest.Run(link.Client, move: false, _ => { }, cancel))
            {
                SelfTest = [.. SelfTest, step];
                Jobs.Report("Testing the board", (double)SelfTest.Length / BoardSelfTest.Steps);
            }
        }
        catch (OperationCanceledException)
        {
            // Otherwise the traces would go on showing the test signal.
            link.Client.Bench(InputMode.Electrodes);
        }
    });

    private void Disconnect()
    {
        _link?.Dispose();
        (_link, Question, SelfTest) = (null, null, []);
    }
}

using EmgForce.Bench.Page.Displays;
using EmgForce.Client;
using EmgForce.Client.SelfTest;
using EmgForce.Devices.Ads1299;

namespace EmgForce.Bench.Page.Actions;

/// <summary>Gets a board ready for use: opens its port, asks the isolation question, and runs the self-test.</summary>
internal sealed class BoardConnection(Jobs jobs, PageOptions options)
{
    private volatile BoardLink? _link;

    public event Action? Opened;

    /// <summary>A lost link stays here until another has taken its place.</summary>
    public BoardLink? Link => _link;

    /// <summary>The link, unless it is lost.</summary>
    public BoardLink? Live => _link is { Failure: null } link ? link : null;

    public SimulatedBench? Simulation => options.Simulation;

    public Scope Scope { get; } = new();

    public string? Port { get; private set; } = options.Simulation is null ? options.BoardPort : SimulatedBench.PortName;

    /// <summary>What must be confirmed before the link is used.</summary>
    public string? Question { get; private set; }

    public StepResult[] SelfTest { get; private set; } = [];

    public BoardLink Require() =>
        Live is { } link && Question is null ? link : throw new NotReadyException("No board is connected. Connect first.");

    public void Connect(string? port) => jobs.Start("connect", () =>
    {
        Port = Simulation is null && !string.IsNullOrWhiteSpace(port) ? port.Trim() : Port;
        string chosen = Port ?? throw new InputException("No port is chosen. Plug the board in, and choose its serial device.");
        return cancel => Connect(chosen, cancel);
    });

    public void AnswerIsolation(bool confirmed) => jobs.Start("connect", () =>
    {
        BoardLink link = Question is not null && _link is { } open ? open
            : throw new NotReadyException("Nothing was asked. Connect first.");
        return cancel =>
        {
            if (!confirmed)
            {
                Disconnect();
                throw new InputException($"{Isolation.Warning(link.Info.Name)} Use battery power or a medical isolator.");
            }

            options.Isolation.Confirm(link.Info.Name);
            Question = null;
            Test(link, cancel);
        };
    });

    public void RunSelfTest() => jobs.Start("selftest", () =>
    {
        BoardLink link = Require();
        return cancel => Test(link, cancel);
    });

    public void Disconnect()
    {
        _link?.Dispose();
        (_link, Question, SelfTest) = (null, null, []);
    }

    private void Connect(string port, CancellationToken cancel)
    {
        jobs.Report("Looking for the board");
        string? lost = _link is { Failure: not null } old ? old.Info.Name : null;
        if (Live is not null)
        {
            Disconnect();
        }

        // A serial port is opened by one at a time.
        _link?.Dispose();
        var link = BoardLink.Open(Simulation?.Open() ?? options.OpenPort(port), Scope, options.Time);
        Question = link.Info.LinkIsolated || options.Isolation.IsConfirmed(link.Info.Name) ? null
            : $"{Isolation.Warning(link.Info.Name)} Whenever it is worn, will this computer run on its battery with nothing "
                + "else plugged in, or be behind a medical isolator?";
        Interlocked.Exchange(ref _link, link);
        Opened?.Invoke();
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
        jobs.Report("Testing the board", 0);
        try
        {
            foreach (StepResult step in BoardSelfTest.Run(link.Client, move: false, _ => { }, cancel))
            {
                SelfTest = [.. SelfTest, step];
                jobs.Report("Testing the board", (double)SelfTest.Length / BoardSelfTest.Steps);
            }
        }
        catch (OperationCanceledException)
        {
            // Otherwise the traces would go on showing the test signal.
            link.Client.Bench(InputMode.Electrodes);
        }
    });
}

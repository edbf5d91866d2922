namespace EmgForce.Client;

/// <summary>Stops a board for some work. Disposal lets it arm again, through rest, if it could before.</summary>
internal sealed class Visit : IDisposable
{
    public const string HowToArm = "The limb stays stopped until 'emgforce device arm'.";

    private readonly BoardClient _client;
    private readonly Action<string> _note;
    private bool _rearm;

    public Visit(BoardClient client, Action<string> note)
    {
        (_client, _note) = (client, note);
        Before = client.Info();

        // Arming also clears latches, which is for the user to decide.
        _rearm = Before.Status is { Stopped: false, LatchedFaults: 0 };
        client.StopForWork();
    }

    public BoardInfo Before { get; }

    public void StayStopped() => _rearm = false;

    public void Dispose()
    {
        if (!_rearm || !TryArm())
        {
            _note(HowToArm);
        }
    }

    private bool TryArm()
    {
        try
        {
            _client.Arm();
            return true;
        }
        catch (InputException)
        {
            // The work's own failure, such as a pulled cable, is the one to report.
            return false;
        }
    }
}

using EmgForce.Control.Safety;

namespace EmgForce.Client;

/// <summary>Stops a board for some work. Disposal lifts that stop and no other, clears no latch, and says if the limb stays held.</summary>
internal sealed class TemporaryStop : IDisposable
{
    public const string HowToArm = "The limb stays stopped until 'emgforce device arm'.";

    private readonly BoardClient _client;
    private readonly Action<string> _note;
    private readonly bool _withinOtherWork;
    private bool _staysStopped;

    public TemporaryStop(BoardClient client, Action<string> note)
    {
        (_client, _note, Before) = (client, note, client.Info());
        _withinOtherWork = client.IsStoppedForWork && Before.Status.Stopped;
        client.StopForWork();
    }

    public BoardInfo Before { get; }

    /// <summary>Hands the stop to the operator at the end.</summary>
    public void StayStopped() => _staysStopped = true;

    public void Dispose()
    {
        if (_withinOtherWork)
        {
            return;
        }

        try
        {
            End();
        }
        catch (InputException)
        {
            // The work's own failure, such as a pulled cable, is the one to report.
            _note(HowToArm);
        }
    }

    private void End()
    {
        // Release 1.0.0 has only Arm, which would also clear a stop or a latch that has come meanwhile.
        bool canResume = Before.Status.StopCount is not null;

        // To resume would also take another program off the bench.
        if (_staysStopped || !canResume || Before.Status.StopOwner == StopOwner.Program)
        {
            _client.Stop();
            _note(canResume || _staysStopped ? HowToArm : $"{HowToArm} Flash newer firmware to have it go on by itself.");
            return;
        }

        _client.Resume();
        BoardStatus after = _client.Info().Status;
        if (Wording.StopAndLatches(after) is [_, ..] holds)
        {
            _note($"{HowToArm} It is held by {string.Join(" and ", holds)}.");
        }
    }
}

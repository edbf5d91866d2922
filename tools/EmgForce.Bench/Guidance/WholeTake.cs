using EmgForce.Client;
using EmgForce.Client.Recorder;
using EmgForce.Recordings;

namespace EmgForce.Bench.Guidance;

/// <summary>A short recording that is of use only if it is whole.</summary>
internal static class WholeTake
{
    /// <summary>An older file at the path gives way only to a whole one, and no part is left.</summary>
    /// <exception cref="InputException">The board, the gauge or the file failed.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before its end.</exception>
    public static Recording Record(
        BoardClient client, RecordingPlan plan, string path, Action<RecordingProgress> progress, Action<string>? note,
        CancellationToken cancel)
    {
        client.Unsubscribe();
        RecordingResult result;
        using (var file = new GrowingFile(path))
        {
            result = new BoardRecorder(client, plan, progress, note ?? (_ => { })).Record(file, cancel);
        }

        if (result.Seconds == plan.Seconds)
        {
            return RecordingReader.Read(path);
        }

        if (result.Path is not null)
        {
            File.Delete(result.Path);
        }

        throw result.Failure is null ? new OperationCanceledException(cancel) : new InputException(result.Failure);
    }
}

using System.Diagnostics;
using EmgForce.Client.SelfTest;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Recordings;

namespace EmgForce.Client.Recorder;

/// <summary>Records a board to BDF+. The file is whole after every second, however the recording ends.</summary>
internal sealed class BoardRecorder(BoardClient client, RecordingPlan plan, Action<RecordingProgress> progress, Action<string> note)
{
    private const double CueEveryS = 0.099;
    private const string RunSelfTest = "Check the cable, then run 'emgforce device selftest'.";

    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private Take? _take;

    /// <summary>An older file gives way only to a recording that ended as planned.</summary>
    /// <remarks>Unless the plan keeps the model running, this leaves the limb stopped: see <see cref="TemporaryStop"/>.</remarks>
    public RecordingResult Record(GrowingFile file, CancellationToken cancel)
    {
        string? failure = null;
        try
        {
            BoardInfo board = plan.KeepRunning ? client.Info() : Capture.Switch(client, InputMode.Electrodes, cancel);
            if (board.FrontEnd.Failure.Fault != FrontEndFault.None)
            {
                throw new InputException($"The amplifier of {board.Name} does not start. Run 'emgforce device selftest'.");
            }

            client.Subscribe(samples: true, imu: true);
            client.SkipWaiting();
            Follow(Begin(file, cancel), cancel);
        }
        catch (OperationCanceledException)
        {
            // The user's way to finish.
        }
        catch (Exception problem) when (problem is InputException or IOException or UnauthorizedAccessException)
        {
            failure = problem.Message;
        }

        if (_take is not { SecondsWritten: > 0 } take)
        {
            return new RecordingResult(null, 0, 0, failure);
        }

        if (take.IsComplete || (failure is null && plan.Seconds is null))
        {
            file.Complete();
        }

        Warn(take);
        return new RecordingResult(file.Name, take.SecondsWritten, take.LostSamples, failure);
    }

    // Time 0 waits until every source has a value, so that no signal opens with a false step.
    private Take Begin(GrowingFile file, CancellationToken cancel)
    {
        long beganAt = client.Time.GetTimestamp();
        while (plan.Force is { Current: null } force)
        {
            NextBlock(cancel);
            force.MoveTo(Stopwatch.GetTimestamp());
            if (force.Current is null && client.Time.GetElapsedTime(beganAt) > LongestSilence)
            {
                throw new InputException(force.ExplainSilence());
            }
        }

        SampleBlock first = NextBlock(cancel);
        BoardInfo board = client.Info();
        for (int waited = 0; board.Imu.State == ImuState.Running && first.Imu is null && waited < first.RateHz; waited += first.Length)
        {
            first = NextBlock(cancel);
        }

        _take = new Take(board, first.Counts.Length, first.RateHz, first.Imu?.Axes ?? 0, plan, () => file.Stream, client.Speed());
        if (first.Imu is { } reading)
        {
            _take.Add(reading);
        }

        return _take;
    }

    private void Follow(Take take, CancellationToken cancel)
    {
        double nextCueS = 0;
        while (!take.IsComplete)
        {
            SampleBlock block = NextBlock(cancel);

            // The gap's length is unknown, so whatever followed would be at the wrong time.
            if ((block.Restarted && take.TimeS > 0) || block.RateHz != take.RateHz || block.Counts.Length != take.Channels)
            {
                throw new InputException($"The board on {client.Port} was reset or set up anew. Check its supply.");
            }

            take.Add(block, Stopwatch.GetTimestamp());
            Cue? cue = plan.Cues?.At(take.TimeS);
            if (cue is not null && take.TimeS >= nextCueS)
            {
                client.Cue(plan.Cues!.AsIntent(cue, take.TimeS));
                nextCueS = take.TimeS + CueEveryS;
            }

            progress(new RecordingProgress(take.TimeS, cue, plan.Force?.Current?.Values, block.LeadOff[^1], take.LostSamples));
        }
    }

    private SampleBlock NextBlock(CancellationToken cancel)
    {
        for (long since = client.Time.GetTimestamp(); client.Time.GetElapsedTime(since) < LongestSilence;)
        {
            Telemetry? next = client.Next(LongestSilence, cancel);
            cancel.ThrowIfCancellationRequested();
            if (plan.Force is { HasEnded: true } force)
            {
                throw new InputException($"The force gauge on {force.Port} has gone. Check its cable.");
            }

            if (next is SampleBlock block)
            {
                if (block.Imu is { } reading)
                {
                    _take?.Add(reading);
                }

                return block;
            }
        }

        throw new InputException($"No samples came from {client.Port} for {LongestSilence.TotalSeconds} s. {RunSelfTest}");
    }

    private void Warn(Take take)
    {
        if (take.LostSamples > 0)
        {
            note($"{take.LostSamples} samples were lost; each keeps its place, and is marked as a gap. {RunSelfTest}");
        }

        if (take.LeadOffMask != 0)
        {
            note($"An electrode was off on channel {Wording.Channels(take.LeadOffMask)}; the times are marked. "
                + "Reseat it and record again.");
        }

        if (take.ForceClipped)
        {
            note($"The force went beyond ±{plan.Force!.Format.FullScale}, and was clipped. Raise --force-max and record again.");
        }
    }
}

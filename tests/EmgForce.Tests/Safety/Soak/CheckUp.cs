using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Dsp;
using EmgForce.Link;
using EmgForce.Models;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Tests.Safety.Soak;

/// <summary>The same few seconds of the same wearer, with no fault. Whatever differs from one to the next has drifted.</summary>
/// <param name="Estimates">By DoF, the mean during a steady grasp, as a share of full effort.</param>
/// <param name="HeapBytes">All that the firmware keeps alive.</param>
/// <param name="IndexLeadS">The client's sample index as a time, less the true time.</param>
internal sealed record CheckUp(double[] Estimates, int HeapBytes, double IndexLeadS)
{
    /// <summary>Time enough to find the IMU, take channels back and arm.</summary>
    public const double RecoveryS = 5;

    public static CheckUp Of(SimulatedBoard board, Subscriber client, Wraps wraps)
    {
        board.Wearer.StartOver();
        board.Wearer.Intent = default;
        double graspAtS = board.Wearer.TimeS + RecoveryS + 1;
        board.Run(RecoveryS);
        Assert.AreEqual(DeviceState.Active, board.State(), board.Describe());
        wraps.WindTheAccelerator(afterS: 1);

        SignalPlan signal = board.Device.Running.Signal;
        Tally before = Tally.AtNextDecision(board, client);
        Assert.IsFalse(board.RunUntil(() => board.Device.Status.Commands.Any(command => command != 0), 0.5), "It moved at rest.");

        // The effort must begin on the same sample, or the motor units would fire differently.
        for (long endUs = board.NowUs + 2_000_000; board.Wearer.TimeS < graspAtS - 1e-5 && board.NowUs < endUs;)
        {
            board.RunUntil(board.NowUs + 100);
        }

        board.Grasp(0.6);
        board.Run(0.5);
        double[] estimates = MeanEstimates(board, milliseconds: 2000);
        Assert.IsGreaterThan(0, client.Status.Commands[^1], $"The client sees no grasp: {board.Describe()}");
        board.Wearer.Intent = default;
        Tally after = Tally.AtNextDecision(board, client);

        int decisions = after.Decisions - before.Decisions, samples = after.LastSample - before.LastSample;
        Assert.AreEqual(decisions * signal.HopSamples, samples, "Every hop must be decided on.");
        Assert.AreEqual(after.Converted - before.Converted, samples, 1 + (0.004 * signal.RateHz), "Every frame must be counted.");
        Assert.AreEqual(decisions, after.Statuses - before.Statuses, 1, "The client must hear of every decision.");
        Assert.AreEqual(before.Losses, after.Losses, "The client must lose nothing.");
        Assert.AreEqual(client.NextSample, client.Status.LastSample, 3 * signal.HopSamples, "Both streams must share one index.");
        long lastSample = client.NextSample + (after.LastSample - (int)client.NextSample);
        double indexLeadS = ((double)lastSample / signal.RateHz) - (board.NowUs / 1e6);

        CheckReports(board, client);
        Type[] libraries = [typeof(Device), typeof(Model), typeof(SignalPlan), typeof(Protocol), typeof(EmgForce.Devices.Buses.IClock)];
        return new CheckUp(estimates, NanoHeap.BytesOf(board.Device, [.. libraries.Select(type => type.Assembly)]), indexLeadS);
    }

    private static double[] MeanEstimates(SimulatedBoard board, int milliseconds)
    {
        double[] means = new double[Intent.DofNames.Count];
        for (int look = 0; look < milliseconds; look++)
        {
            board.Run(0.001);
            for (int dof = 0; dof < means.Length; dof++)
            {
                means[dof] += (double)board.Device.Status.Estimates[dof] / Effort.Full / milliseconds;
            }
        }

        return means;
    }

    private static void CheckReports(SimulatedBoard board, Subscriber client)
    {
        long askedUs = board.Uptime.NowUs();
        BoardInfo info = InfoDecoder.Read(client.Ask(MessageType.Info));
        Assert.IsInRange(askedUs, board.Uptime.NowUs(), info.UptimeUs);
        Assert.IsInRange(0, 100, info.Load.Percent);

        FaultLog log = board.Device.Log;
        Fault[] logged = [.. Enumerable.Range(0, log.Count).Select(log.FaultAt)];
        LoggedFault[] sent = BoardClient.ReadLog(client.Ask(MessageType.Log));
        CollectionAssert.AreEqual(logged, sent.Select(entry => entry.Fault).ToArray());
        Assert.IsTrue(sent.All(entry => entry.RunsAgo > 0 || entry.TimeS <= board.Uptime.NowUs() / 1_000_000));
    }

    private sealed record Tally(int Decisions, int LastSample, long Converted, long Statuses, long Losses)
    {
        public static Tally AtNextDecision(SimulatedBoard board, Subscriber client)
        {
            DeviceStatus status = board.Device.Status;
            int decisions = status.Decisions;
            Assert.IsTrue(board.RunUntil(() => status.Decisions != decisions, 0.1), board.Describe());
            return new Tally(status.Decisions, status.LastSample, board.FrontEnd.ConvertedFrames, client.Statuses, client.Losses);
        }
    }
}

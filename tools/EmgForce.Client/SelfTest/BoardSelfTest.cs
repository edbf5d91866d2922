using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using ImuReading = EmgForce.Client.ImuReading;

namespace EmgForce.Client.SelfTest;

/// <summary>Walks through a board's parts in the order in which they depend on each other.</summary>
internal sealed class BoardSelfTest
{
    public const int Steps = 12;

    private const string ImuStep = "IMU", ActuatorsStep = "actuators";
    private const double CaptureS = 2;
    private const double RateS = 3;
    private const double JogS = 0.5;

    private readonly BoardClient _client;
    private readonly Action<string> _note;
    private readonly CancellationToken _cancel;
    private readonly WiringAdvice _advice;

    private BoardSelfTest(BoardClient client, BoardSetup board, Action<string> note, CancellationToken cancel) =>
        (_client, _note, _cancel, _advice) = (client, note, cancel, new WiringAdvice(board));

    /// <summary>
    /// Gives each result as it is known. The limb is stopped meanwhile, and moves only with <paramref name="move"/>.
    /// </summary>
    /// <exception cref="InputException">The link failed.</exception>
    public static IEnumerable<StepResult> Run(
        BoardClient client, bool move, Action<string> note, CancellationToken cancel, bool worn = true)
    {
        using var stop = new TemporaryStop(client, note);
        BoardSetup board = client.ReadBoard();
        var test = new BoardSelfTest(client, board, note, cancel);
        var panel = new PanelChecks(board.Panel);
        client.Subscribe(samples: true, imu: true, statusEvery: 4);
        foreach (StepResult result in test.FrontEnd(worn))
        {
            yield return result;
        }

        Capture last = Capture.Take(client, CaptureS / 2, cancel);
        yield return test.Imu(last);
        yield return panel.Stop(last.End);
        yield return panel.Battery(last.End, onUsb: !worn);
        yield return test.Actuators(last.End.Limb, board.Limb.Parts(), move);
        yield return RadioCheck.Judge(last.End.Radios);
        yield return ProcessorCheck.Of(board, client.Speed());
        client.Unsubscribe();
    }

    private IEnumerable<StepResult> FrontEnd(bool worn)
    {
        var checks = new FrontEndChecks(_advice);
        FrontEndInfo started = Capture.Switch(_client, InputMode.TestSignal, _cancel).FrontEnd;
        var testSignal = new Lazy<Capture>(() => Capture.Take(_client, RateS, _cancel));
        (string Name, bool IsNeeded, Func<StepResult> Run)[] steps =
        [
            (FrontEndChecks.IdStep, true, () => checks.Id(started)),
            (FrontEndChecks.ReadBackStep, true, () => checks.ReadBack(started.Failure)),
            (FrontEndChecks.RateStep, true, () => checks.Rate(testSignal.Value)),
            (FrontEndChecks.TestSignalStep, false, () => checks.TestSignal(testSignal.Value)),
            (FrontEndChecks.NoiseStep, false, () => FrontEndChecks.Noise(Listen(InputMode.Shorted))),
            (FrontEndChecks.ElectrodesStep, false, () => _advice.WithInputs(FrontEndChecks.Electrodes(Listen(InputMode.Electrodes), worn))),
        ];
        string? blocker = null;
        foreach ((string name, bool isNeeded, Func<StepResult> run) in steps)
        {
            StepResult result = blocker is null ? run() : StepResult.Skip(name, $"needs the {blocker} step to pass");
            blocker = isNeeded && result.Verdict == Verdict.Fail ? name : blocker;
            yield return result;
        }

        if (blocker is not null)
        {
            _client.Bench(InputMode.Electrodes);
        }
    }

    private Capture Listen(InputMode input)
    {
        Capture.Switch(_client, input, _cancel);
        return Capture.Take(_client, CaptureS, _cancel);
    }

    private StepResult Imu(Capture capture)
    {
        ImuInfo imu = capture.End.Imu;
        if (Imus.SpecOf(imu.Kind) is not { } spec)
        {
            return StepResult.Absent(ImuStep);
        }

        string name = spec.Name;
        if (imu.State != ImuState.Running)
        {
            string actual = imu.ChipId < 0 ? "no answer" : $"ID 0x{imu.ChipId:X2} and no readings";
            return StepResult.Of(ImuStep, false, $"an {name}, ID 0x{spec.Main.Id:X2}", actual, _advice.For(imu));
        }

        double[] gravity = [.. capture.Received.OfType<SampleBlock>().Select(block => block.Imu).OfType<ImuReading>()
            .Select(reading => Math.Sqrt(reading.Values.Take(3).Sum(mg => (double)mg * mg)) / 1000)];
        return gravity.Length == 0
            ? StepResult.Skip(ImuStep, $"the {name} answers, but is read only beside a working amplifier")
            : StepResult.Of(
                ImuStep, gravity.Average() is > 0.8 and < 1.2, "0.8 to 1.2 g", $"{name} reads {gravity.Average():0.00} g",
                "Hold the arm still. If it was, the chip is damaged or its supply is low.");
    }

    private StepResult Actuators(LimbInfo limb, LimbSetup[] parts, bool move)
    {
        if (limb.Kind == ActuatorKind.None)
        {
            return StepResult.Absent(ActuatorsStep);
        }

        if (move && IsWell(limb))
        {
            try
            {
                limb = JogEach(limb);
            }
            catch (InputException refusal)
            {
                string cause = string.Join(' ', Wording.Troubles(_client.Info().Status).Prepend(refusal.Message));
                return StepResult.Of(ActuatorsStep, false, "each DoF to move", "a refusal", cause);
            }
        }

        if (!parts.Any(part => part.Spec.Answers))
        {
            return StepResult.Skip(ActuatorsStep, move
                ? "each DoF was driven both ways; they cannot answer, so judge by what you saw"
                : "they cannot answer; watch them with --move");
        }

        string actual = !IsWell(limb) ? $"joint {limb.TroubledJoint + 1}: {Wording.Of(limb.Health)}"
            : move ? "answering, and driven both ways" : "answering; not moved";
        actual += string.Concat(parts.Where(part => !part.Spec.Answers).Select(part => $"; a {part.Spec.Name} cannot answer"));
        return StepResult.Of(ActuatorsStep, IsWell(limb), "an answer without errors", actual, _advice.For(limb));
    }

    private LimbInfo JogEach(LimbInfo limb)
    {
        foreach ((int dof, string name) in limb.DofNames.Index())
        {
            foreach (bool positive in (bool[])[false, true])
            {
                _note($"Moving {name} {(positive ? '+' : '-')}{_advice.Outputs(dof)}.");
                _client.Jog(dof, positive);
                limb = Capture.Take(_client, JogS, _cancel).End.Limb;
            }
        }

        return limb;
    }

    private static bool IsWell(LimbInfo limb) => limb.Health is LimbHealth.Good or LimbHealth.Warm;
}

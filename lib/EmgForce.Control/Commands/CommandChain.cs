using EmgForce.Control.Safety;
using EmgForce.Models;

namespace EmgForce.Control.Commands;

/// <summary>
/// The command stages of one model, in order. The board, <see cref="Pipeline"/> and the trainer all make their commands
/// here. A stage that a model does not need is left out, and costs no call.
/// </summary>
internal sealed class CommandChain
{
    private readonly Shaper _shaper;
    private readonly RestLevel? _rest;
    private readonly ICommandStage[] _stages;

    /// <param name="checks">The stages that may forbid any command. They run first, and see the last decision's commands.</param>
    /// <param name="shaper">Makes the commands.</param>
    /// <param name="intent">If the model has one, it knows a rest that is noisier than the shaper was fitted to.</param>
    public CommandChain(ICommandStage[] checks, Shaper shaper, IntentMonitor? intent = null)
    {
        _shaper = shaper;
        _rest = intent?.Rest;
        _stages = Append(checks, new Shaping(shaper, intent));
    }

    /// <summary>A new check is listed here. A stage that changes the commands goes after the shaping, in the constructor.</summary>
    public static CommandChain For(Decoder decoder)
    {
        Model model = decoder.Model;
        var signal = new SignalCheck(decoder.Stage, model.Inputs.Losses);
        IntentMonitor? intent = decoder.Intent;

        // A moved cuff is also unfamiliar, and is the more useful reason, so its check comes first.
        ICommandStage[] checks = decoder.Cuff == null ? [signal] : [signal, new CuffCheck(decoder.Cuff)];
        checks = intent == null ? checks : Append(checks, new IntentGate(intent));
        return new CommandChain(checks, new Shaper(model.Shaping, model.RestLevel), intent);
    }

    /// <param name="mask">A bit for each output whose command is a position.</param>
    public void UsePositions(int mask) => _shaper.PositionMask = mask;

    /// <summary>Whether no motion could start.</summary>
    public bool IsRest(int[] estimates) => _shaper.IsRest(estimates) || (_rest != null && _rest.IsRaisedRest);

    /// <summary>Returns the first stage's reason to pause, and then leaves the commands at zero.</summary>
    public HoldReason Run(int[] estimates, int[] commands)
    {
        foreach (ICommandStage stage in _stages)
        {
            HoldReason reason = stage.Run(estimates, commands);
            if (reason != HoldReason.None)
            {
                Stop(commands);
                return reason;
            }
        }

        return HoldReason.None;
    }

    /// <summary>Zeroes the commands at once, past any smoothing.</summary>
    public void Stop(int[] commands)
    {
        foreach (ICommandStage stage in _stages)
        {
            stage.Stop(commands);
        }
    }

    private static ICommandStage[] Append(ICommandStage[] stages, ICommandStage last)
    {
        var all = new ICommandStage[stages.Length + 1];
        for (int index = 0; index < stages.Length; index++)
        {
            all[index] = stages[index];
        }

        all[stages.Length] = last;
        return all;
    }

    private sealed class Shaping(Shaper shaper, IntentMonitor? intent) : ICommandStage
    {
        private readonly int[]? _noEffort = intent == null ? null : new int[Model.MaxOutputs];

        public HoldReason Run(int[] estimates, int[] commands)
        {
            shaper.Update(intent != null && intent.Rest.IsRaisedRest ? _noEffort! : estimates, commands);
            NoteMotion();
            return HoldReason.None;
        }

        public void Stop(int[] commands)
        {
            shaper.Stop(commands);
            NoteMotion();
        }

        private void NoteMotion()
        {
            if (intent != null)
            {
                intent.Moving = shaper.IsMoving;
            }
        }
    }
}

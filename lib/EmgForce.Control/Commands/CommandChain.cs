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
    private readonly ICommandStage[] _stages;

    /// <param name="checks">The stages that may forbid any command. They run first, and see the last decision's commands.</param>
    /// <param name="shaper">Makes the commands.</param>
    public CommandChain(ICommandStage[] checks, Shaper shaper)
    {
        _shaper = shaper;
        _stages = new ICommandStage[checks.Length + 1];
        for (int index = 0; index < checks.Length; index++)
        {
            _stages[index] = checks[index];
        }

        _stages[checks.Length] = new Shaping(shaper);
    }

    /// <summary>A new check is listed here. A stage that changes the commands goes after the shaping, in the constructor.</summary>
    public static CommandChain For(Decoder decoder)
    {
        Model model = decoder.Model;
        return new CommandChain([new SignalCheck(decoder.Stage, model.Inputs.Losses)], new Shaper(model.Shaping, model.RestLevel));
    }

    /// <param name="mask">A bit for each output whose command is a position.</param>
    public void UsePositions(int mask) => _shaper.PositionMask = mask;

    /// <summary>Whether no motion could start.</summary>
    public bool IsRest(int[] estimates) => _shaper.IsRest(estimates);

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

    private sealed class Shaping(Shaper shaper) : ICommandStage
    {
        public HoldReason Run(int[] estimates, int[] commands)
        {
            shaper.Update(estimates, commands);
            return HoldReason.None;
        }

        public void Stop(int[] commands) => shaper.Stop(commands);
    }
}

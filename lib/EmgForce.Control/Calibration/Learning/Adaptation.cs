using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Learns from a minute of cued motions. It allocates, so it is for use while control is off.</summary>
public sealed class Adaptation
{
    public const int MaxSeconds = 60;

    public readonly int Dofs;
    public Verdict Verdict = Verdict.TooLittleData;

    /// <summary>The new model, or null if the old one should stay.</summary>
    public Model? Result;

    /// <summary>Adapts a trained model.</summary>
    public Adaptation(Model model) => Dofs = model.Shaping.Length;

    /// <summary>Builds a first model on the untrained pipeline.</summary>
    public Adaptation(Model untrained, int mainsHz, string[] dofNames) => Dofs = dofNames.Length;

    /// <param name="sums">Every hop, as the source gave it, before any decoder has seen it.</param>
    /// <param name="efforts">Per DoF, the cue on the scale of <see cref="Effort"/>. Only steady stretches are used.</param>
    public void Observe(HopSums sums, int[] efforts)
    {
    }

    /// <summary>After the last hop: does one bounded piece, and returns true once there is a verdict.</summary>
    public bool Step() => true;
}

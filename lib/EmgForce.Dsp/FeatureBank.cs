namespace EmgForce.Dsp;

/// <summary>All of a model's feature tracks, in two flat arrays for an <see cref="IFeatureKernel"/>.</summary>
internal sealed class FeatureBank
{
    /// <summary>The plan starts with the channels and the input limit.</summary>
    public const int HeadFields = 2;

    /// <summary>Then, per feature: sum, time scale, hops, transform, A1, A2, and where its state begins.</summary>
    public const int FeatureFields = 7;

    private readonly FeatureTrack[] _tracks;
    private readonly InputScaling _scaling;
    private readonly IFeatureKernel _kernel;
    private readonly int[] _plan;
    private readonly long[] _state;

    public FeatureBank(InputPlan inputs, FeatureTrack[] tracks, IFeatureKernel kernel)
    {
        _tracks = tracks;
        _scaling = inputs.Scaling;
        _kernel = kernel;
        _plan = new int[HeadFields + (FeatureFields * tracks.Length)];
        int at = 0, stateAt = 0;
        _plan[at++] = inputs.Limits.Length;
        _plan[at++] = _scaling.Limit;
        for (int index = 0; index < tracks.Length; index++)
        {
            Feature feature = inputs.Features[index];
            _plan[at++] = (int)feature.Sum;
            _plan[at++] = (int)feature.Scale;
            _plan[at++] = feature.Hops;
            _plan[at++] = (int)feature.Transform;
            _plan[at++] = feature.Smoother == null ? 0 : feature.Smoother.A1;
            _plan[at++] = feature.Smoother == null ? 0 : feature.Smoother.A2;
            _plan[at++] = stateAt;
            stateAt += tracks[index].StateLength;
        }

        _state = new long[stateAt];
    }

    /// <summary>Goes on from the tracks' own state, as when they have just been primed.</summary>
    public void TakeOver()
    {
        for (int index = 0, at = 0; index < _tracks.Length; at += _tracks[index++].StateLength)
        {
            _tracks[index].Store(_state, at);
        }
    }

    public void Update(HopSums sums, int[] inputs) => _kernel.Update(_plan, sums.Values, _state, _scaling, inputs);
}

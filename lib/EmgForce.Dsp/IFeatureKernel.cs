namespace EmgForce.Dsp;

/// <summary>A kernel fast enough to update every feature of every channel in one slice of the loop.</summary>
internal interface IFeatureKernel
{
    /// <summary>The plan and the state are those of a <see cref="FeatureBank"/>.</summary>
    void Update(int[] plan, long[] values, long[] state, InputScaling scaling, int[] inputs);
}

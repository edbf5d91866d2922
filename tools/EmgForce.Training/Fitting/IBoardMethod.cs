namespace EmgForce.Training.Fitting;

/// <summary>A way to fit a model that a board can run.</summary>
internal interface IBoardMethod
{
    string Name { get; }

    /// <summary>Whether it can be taught to do without a channel.</summary>
    bool LearnsLosses { get; }

    bool UsesImu { get; }

    /// <summary>The gates whose targets follow the efforts in its examples. A linear model cannot learn one.</summary>
    Gating Gating => LearnsLosses ? Gating.Rest : Gating.None;

    /// <summary>That of its <see cref="Augmentation"/>, when it is asked for by name.</summary>
    double JumpChance => 0;

    Feature[] Features(HopTiming timing);

    /// <summary>This method at the sizes worth trying, largest first.</summary>
    IEnumerable<IBoardMethod> Sizes(HopTiming timing);

    /// <summary>Whether its largest size surely fits an accelerated board, where layers of any size take a few instructions.</summary>
    bool IsLightWhenAccelerated(int channels, int dofs) => true;

    /// <summary>Something that costs what a fit would, made quickly.</summary>
    IFit RoughFit(IReadOnlyList<Example> examples, InputPlan plan);

    /// <summary>The share by which a board running the fit may be busier than one running the rough fit.</summary>
    double RoughFitError => 0;

    IFit Fit(IReadOnlyList<Example> examples, InputPlan plan);
}

/// <summary>A regressor in floating point.</summary>
internal interface IFit
{
    /// <summary>Efforts, by example and then DoF.</summary>
    double[][] Predict(IReadOnlyList<Example> examples);

    Regressor Quantise();
}

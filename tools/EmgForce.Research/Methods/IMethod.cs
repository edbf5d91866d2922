namespace EmgForce.Research.Methods;

/// <summary>
/// A way to estimate targets from EMG. <see cref="MethodRegistry"/> finds each one with a parameterless constructor.
/// </summary>
internal interface IMethod
{
    /// <summary>As <c>--model</c> and <c>--models</c> take it.</summary>
    string Name { get; }

    /// <summary>Whether it fits minutes of data in a few seconds, and so belongs in a default comparison.</summary>
    bool IsQuick { get; }

    /// <summary>The same data give the same model.</summary>
    /// <param name="data">All that may be learned from, validation included.</param>
    /// <param name="progress">Hears of the share that is done, from 0 to 1.</param>
    /// <param name="cancel">To be checked every second or so.</param>
    IFitted Fit(TrainingData data, Action<double> progress, CancellationToken cancel);

    /// <summary>The reverse of <see cref="IFitted.Write"/>.</summary>
    IFitted Read(BinaryReader reader);
}

/// <summary>A method whose window features <see cref="TrainingData.Features"/> can replace.</summary>
internal interface IFeatureMethod : IMethod;

/// <summary>Methods that differ only in a setting. It needs a parameterless constructor, and its members need none.</summary>
internal interface IMethodFamily
{
    IEnumerable<IMethod> Members { get; }
}

internal interface IFitted
{
    /// <summary>By position and then target, in the targets' units. An estimate may use no sample after its position.</summary>
    /// <param name="signals">With the channels and the rate of the training data.</param>
    /// <param name="positions">Rising sample indices. A window that reaches back before sample 0 finds zeros there.</param>
    double[][] Predict(SignalSet signals, int[] positions);

    void Write(BinaryWriter writer);
}

/// <summary>A model that is a sum of one term per muscle.</summary>
internal interface ILoadSharing
{
    /// <summary>One target's terms, by position and then muscle.</summary>
    double[][] MuscleTerms(SignalSet signals, int[] positions, int target);
}

using EmgForce.Binary;

namespace EmgForce.Models;

internal enum RegressorKind
{
    Network = 1,
    Trees = 2,
    Tcn = 3,
}

/// <summary>The fitted numbers that map inputs to one estimate per DoF.</summary>
public abstract class Regressor
{
    public abstract int InputCount { get; }

    public abstract int OutputCount { get; }

    internal abstract RegressorKind Kind { get; }

    /// <summary>Allocates the working state that computes <paramref name="estimates"/> from <paramref name="inputs"/>.</summary>
    public abstract IRegression Bind(int[] inputs, int[] estimates, IMatrixKernel kernel);

    /// <summary>The same, for a kernel that does whole layers. A regressor that has none runs as it does without.</summary>
    public virtual IRegression BindWhole(int[] inputs, int[] estimates, ILayerKernel kernel) =>
        Bind(inputs, estimates, new ManagedKernel());

    internal abstract void Write(ByteWriter writer);
}

/// <summary>A regressor at work.</summary>
public interface IRegression
{
    /// <summary>Does one bounded piece. Returns true when the estimates are new; the next call starts over.</summary>
    bool Step();
}

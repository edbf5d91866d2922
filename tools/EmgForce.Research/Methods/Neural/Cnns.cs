namespace EmgForce.Research.Methods.Neural;

/// <summary>The CNNs of one branch, the multimodal CNN, its other two kinds of fusion, and itself less each branch.</summary>
internal sealed class Cnns : IMethodFamily
{
    private static readonly Modality[] All = [Modality.Time, Modality.Frequency, Modality.Imu];

    public IEnumerable<IMethod> Members =>
    [
        new CnnMethod("cnn-time", Fusion.Feature, Modality.Time),
        new CnnMethod("cnn-freq", Fusion.Feature, Modality.Frequency),
        new CnnMethod("cnn-multimodal", Fusion.Feature, All),
        new CnnMethod("cnn-multimodal-input", Fusion.Input, All),
        new CnnMethod("cnn-multimodal-score", Fusion.Score, All),
        new CnnMethod("cnn-multimodal-no-time", Fusion.Feature, Modality.Frequency, Modality.Imu),
        new CnnMethod("cnn-multimodal-no-freq", Fusion.Feature, Modality.Time, Modality.Imu),
        new CnnMethod("cnn-multimodal-no-imu", Fusion.Feature, Modality.Time, Modality.Frequency),
    ];
}

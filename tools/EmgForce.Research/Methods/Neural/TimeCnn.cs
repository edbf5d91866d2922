namespace EmgForce.Research.Methods.Neural;

/// <summary>The single-branch CNN on the EMG's samples.</summary>
internal sealed class TimeCnn() : CnnMethod("cnn-time", Fusion.Feature, Modality.Time);

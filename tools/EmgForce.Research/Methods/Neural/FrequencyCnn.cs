namespace EmgForce.Research.Methods.Neural;

/// <summary>The single-branch CNN on the EMG's periodogram.</summary>
internal sealed class FrequencyCnn() : CnnMethod("cnn-freq", Fusion.Feature, Modality.Frequency);

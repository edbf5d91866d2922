namespace EmgForce.Benchmarks.Experiments;

/// <summary>A published set of recordings, and the median R² to compare with.</summary>
/// <param name="Name">Its folder.</param>
/// <param name="BestBaseline">The best of four untuned scikit-learn pipelines in floating point, with every channel.</param>
/// <param name="Aim">For the default model.</param>
/// <param name="Content">What was recorded.</param>
/// <param name="Credit">By whom, and where it is published.</param>
/// <param name="Channels">How many to choose, where there are more than a board has.</param>
internal sealed record BenchmarkSet(string Name, double BestBaseline, double Aim, string Content, string Credit, int? Channels = null)
{
    public static BenchmarkSet[] All { get; } =
    [
        new("cuff", 0.886, 0.92, "8 channels at 1 kHz; 3 DoF, held at prompted efforts",
            "Scheme and Englehart 2013, doi:10.1097/JPO.0b013e318289950b (LibEMG/ContractionIntensity, no licence stated)"),
        new("cues", 0.671, 0.72, "4 channels at 2 kHz; 3 DoF of on/off cues",
            "Ortiz-Catalan, Brånemark and Håkansson 2013, BioPatRec (biopatrec/biopatrec, no licence stated for the data)"),
        new("grip", 0.947, 0.955, "1 channel at 993 Hz, two sites a person; measured grip",
            "Bazina, Kamenar, Fonoberova and Mezić, arXiv:2409.17340 (tbazina/grip-emg-optimize, GPL-2.0)"),
        new("arm-force", 0.936, 0.955, "8 channels at 1 kHz; measured force on two axes",
            "De Venuto and Tartarotti 2022 (giuseppedevenuto/Myoelectric_control_of_isometric_force, no licence stated)"),
        new("armband", 0.914, 0.92, "8 channels of a Myo at 200 Hz; measured grip",
            "Dutra (brunoodutra/My_Thesis, no licence stated)"),
        new("ads1299", 0.354, 0.45, "8 channels of an ADS1299 at 250 Hz; 4 finger cues",
            "Duque 2025 (SjDuque/EEG-EMG-Hands, MIT)"),
        new("grid", 0.868, 0.85, "64 channels at 1 kHz; 2 DoF of gesture cues",
            "Moin et al., ISCAS 2018 (a-moin/flexemg, GPL-3.0)", Channels: 8),
    ];

    public static BenchmarkSet Named(string name) => All.Single(set => set.Name == name);
}

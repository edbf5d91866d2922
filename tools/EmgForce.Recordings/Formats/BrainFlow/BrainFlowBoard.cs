namespace EmgForce.Recordings.Formats.BrainFlow;

/// <summary>
/// A layout from BrainFlow's board descriptions. Columns count from 0: the package number, the channels, and after the timestamp
/// a marker, which early versions lack. Boards that share a layout are told apart by their rates, the usual one first.
/// </summary>
internal sealed record BrainFlowBoard(string Name, int TimestampAt, int Channels, int[] RatesHz, int AccelAt = 0, int AnalogAt = 0)
{
    private const int Axes = 3;

    private static readonly BrainFlowBoard[] Known =
    [
        new("Ganglion", 13, 4, [200], AccelAt: 5),
        new("Ganglion with a WiFi shield", 23, 4, [1600, 200, 400, 800, 3200, 6400, 12_800, 25_600], AccelAt: 5, AnalogAt: 15),
        new("Cyton", 22, 8, [250, 1000, 500, 2000, 4000, 8000, 16_000], AccelAt: 9, AnalogAt: 19),
        new("Cyton with a Daisy", 30, 16, [125, 1000, 250, 500, 2000, 4000, 8000, 16_000], AccelAt: 17, AnalogAt: 27),
        new("gForce Pro", 9, 8, [500, 1000]) { Unit = "" },
        new("gForce Dual", 3, 2, [500, 1000]) { Unit = "" },
        new("FreeEEG32", 33, 32, [512]),
    ];

    /// <summary>Whether the layout is too particular for a plain table to have by chance.</summary>
    public bool IsDistinctive => AccelAt > 0;

    private string Unit { get; init; } = "uV";

    public static BrainFlowBoard? WithTimestampAt(int column) => Array.Find(Known, board => board.TimestampAt == column);

    /// <summary>Without a board, whatever lies between the package number and the timestamp is a channel of unknown use.</summary>
    public static ExportColumn Column(BrainFlowBoard? board, int timestampAt, int index) =>
        index == 0 ? new("Sample Index", SignalRole.Counter)
        : index == timestampAt ? new("Timestamp", SignalRole.Time, "s")
        : index > timestampAt ? new("Marker Channel", SignalRole.Other)
        : board?.Column(index) ?? new($"Channel {index - 1}", null);

    // The names are those of the OpenBCI GUI, which writes the same session in both forms.
    private ExportColumn Column(int index)
    {
        bool Within(int start) => start > 0 && index >= start && index < start + Axes;
        return index <= Channels ? new($"EXG Channel {index - 1}", SignalRole.Emg, Unit)
            : Within(AccelAt) ? new($"Accel Channel {index - AccelAt}", SignalRole.Imu, "g")
            : Within(AnalogAt) ? new($"Analog Channel {index - AnalogAt}", null, "counts")
            : new($"Other {index + 1}", SignalRole.Other);
    }
}

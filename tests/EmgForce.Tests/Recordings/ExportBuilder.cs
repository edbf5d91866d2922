using static System.FormattableString;

namespace EmgForce.Tests.Recordings;

/// <summary>Small synthetic files in the layouts of makers' tools.</summary>
internal static class ExportBuilder
{
    public const double UnixSeconds = 1_700_000_000;

    public const string OldOpenBci = """
        %OpenBCI Raw EEG Data
        %Sample Rate = 200.0 Hz
        0, 1.50, 2.50, 3.50, 4.50, 0.040, 0.420, 0.238, 12:00:53.329
        1, 5.50, 6.50, 7.50, 8.50, 0.000, 0.000, 0.000, 12:00:53.336
        2, 1.25, 2.25, 3.25, 4.25, 0.000, 0.000, 0.000, 12:00:53.341

        """;

    public const string Discover = """
        Application:, Trigno Discover (1.6.5)
        Date/Time:, 2025/03/04 10:00:01
        Collection Length (seconds):, 0.002
        wrist (11), , EMG 2 (12), , load (13)
        sensor mode: 65, , sensor mode: 65, , sensor mode: 41
        EMG 1 (mV), ACC X (G), EMG 1 (mV), GYRO X (deg/s), Analog 1 (V)
        1259.2593 Hz, 148.1481 Hz, 1259.2593 Hz, 148.1481 Hz, 518.5185 Hz
        0.25, 1, -0.5, 10.5, 2
        -0.75, , 0.125, , 2.5
        1.5, , 0.0625, ,
        2.5, , 4, ,

        """;

    public const string EmgWorks = """
        Label: Biceps: EMG 1 Sampling frequency: 1.259259e+003 Number of points: 4 start: 0.000000e+000 Unit: V Domain Unit: s
        Label: Biceps: ACC.X 1 Sampling frequency: 1.481481e+002 Number of points: 2 start: 0.000000e+000 Unit: g Domain Unit: s
        Start Trigger Method: None

        X[s],"Biceps: EMG 1",X[s],"Biceps: ACC.X 1"
        0.0,0.25,0.0,1.5
        0.0007941176,-0.5,0.00675,0.5
        0.001588235,0.125,,
        0.002382353,0.75,,

        """;

    public static string OpenBci(int rows = 4) => $"""
        %OpenBCI Raw EXG Data
        %Number of channels = 2
        %Sample Rate = 250 Hz
        %Board = OpenBCI_GUI$BoardCytonSerial
        Sample Index, EXG Channel 0, EXG Channel 1, Other, Analog Channel 0, Analog Channel 1, Timestamp, Marker Channel
        {Rows(rows, n => Invariant($"{n % 256}.0, {n}.5, -{n}.25, 192.0, {n * n}.0, 0.0, {UnixSeconds + n / 250.0}, {(n == 2 ? 7 : 0)}"))}
        """;

    /// <summary>Each cell holds its column's number plus a hundredth of its row's.</summary>
    public static string BrainFlow(int timestampAt = 13, double rateHz = 200, int rows = 4, bool marker = true, char separator = '\t') =>
        Rows(rows, n => string.Join(separator, Enumerable.Range(0, timestampAt + (marker ? 2 : 1)).Select(column =>
            column == 0 ? n % 256 : column < timestampAt ? column + n / 100.0 : column > timestampAt ? 0 : UnixSeconds + n / 8 * 8 / rateHz)
            .Select(value => Invariant($"{value:F6}"))));

    public static string OpenSignals(string devices = null, string rows = "0\t0\t510\t3\t\n1\t1\t520\t4\t\n") =>
        $"# OpenSignals Text File Format. Version 1\n# {{{devices ?? Device("arm", 0, "EMGBITREV", "FSR")}}}\n# EndOfHeader\n{rows}";

    public static string Device(string name, int position, string first, string second) => $$"""
        "{{name}}": {"position": {{position}}, "sampling rate": 1000, "date": "2024-9-1", "time": "9:5:1.5",
        "sensor": ["{{first}}", "{{second}}"], "column": ["nSeq", "DI", "A1", "A2"]}
        """.ReplaceLineEndings(" ");

    public static string Rows(int count, Func<int, string> row) => string.Concat(Enumerable.Range(0, count).Select(n => row(n) + "\n"));
}

using System.Diagnostics;
using System.Globalization;
using EmgForce.Recordings;
using EmgForce.Recordings.Formats.Edf;

namespace EmgForce.Benchmarks;

/// <summary>Opens synthetic recordings of 16 channels at 2 kSPS, each in a fresh process. Needs 1 GB in the temporary folder.</summary>
internal sealed class Reading : IMeasurement
{
    private const int Channels = 16;
    private const int RateHz = 2000;

    public string Name => "reading";

    public void Run(string[] args)
    {
        if (args is [string path])
        {
            OpenHere(path);
            return;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("emgforce-reading-");
        try
        {
            string file = Path.Join(folder.FullName, "recording");
            Measure("CSV", file, WriteCsv);
            Measure("BDF", file, WriteBdf);
            Lie("99,999,999 records", file, BdfHeader.RecordCountAt, "99999999");
            Lie("99,999,999 samples a record", file, 256 + 216 * (Channels + 1), "99999999");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // Processor time, because it does not depend on what else the machine is doing.
    private static void OpenHere(string path)
    {
        string outcome;
        try
        {
            outcome = $"{RecordingReader.Read(path).WithRole(SignalRole.Emg).Sum(signal => (long)signal.Samples.Length):N0} samples read";
        }
        catch (InputException)
        {
            outcome = "refused";
        }

        using var self = Process.GetCurrentProcess();
        Console.Write($"{self.TotalProcessorTime.TotalSeconds}|{self.PeakWorkingSet64 / 1e6}|{outcome}");
    }

    private static (double Seconds, string Summary) Open(string path)
    {
        string[] report = Child.Run("dotnet", typeof(Reading).Assembly.Location, "reading", path).Output.Split('|');
        double[] figures = [.. report[..2].Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        return (figures[0], $"{report[2]} in {figures[0]:0.00} s, peak {figures[1]:0} MB");
    }

    private static void Measure(string format, string path, Action<string, int> write)
    {
        double Minutes(int minutes)
        {
            write(path, 60 * minutes);
            double megabytes = new FileInfo(path).Length / 1e6;
            (double seconds, string summary) = Open(path);
            Console.WriteLine($"{format}, {minutes} min, {megabytes:0} MB: {summary}; {megabytes / seconds:0} MB/s");
            return seconds;
        }

        double tenth = Minutes(6);
        Console.WriteLine($"{format}: ten times the size takes {Minutes(60) / tenth:0.0} times the time");
    }

    private static void Lie(string claim, string path, int offset, string field)
    {
        WriteBdf(path, 2);
        using (FileStream stream = File.OpenWrite(path))
        {
            stream.Position = offset;
            stream.Write(System.Text.Encoding.ASCII.GetBytes(field));
        }

        Console.WriteLine($"BDF of 2 s that claims {claim}: {Open(path).Summary}");
    }

    private static void WriteCsv(string path, int seconds)
    {
        var random = new Random(1);
        string[] rows = [.. Enumerable.Range(0, 9973).Select(_ =>
            string.Concat(Enumerable.Range(0, Channels).Select(_ => $",{Microvolts(random):F2}")))];
        using var writer = new StreamWriter(path);
        writer.WriteLine("time_s" + string.Concat(Enumerable.Range(1, Channels).Select(channel => $",EMG {channel} (uV)")));
        for (int row = 0; row < seconds * RateHz; row++)
        {
            writer.WriteLine($"{(double)row / RateHz:F4}{rows[row % rows.Length]}");
        }
    }

    private static void WriteBdf(string path, int seconds)
    {
        var random = new Random(1);
        BdfSignal[] signals = [.. Enumerable.Range(1, Channels).Select(n => new BdfSignal($"EMG {n}", SignalRole.Emg, "uV", 187_500))];
        int[] codes = [.. Enumerable.Range(0, 9973 + Channels).Select(_ => signals[0].CodeOf(Microvolts(random)))];
        var writer = new BdfWriter(signals, RateHz, new RecordingOrigin("synthetic", "Ads1299"), DateTime.UnixEpoch);
        using FileStream stream = File.Create(path);
        for (int row = 0; row < seconds * RateHz; row++)
        {
            writer.Add(codes.AsSpan(row % (codes.Length - Channels), Channels));
            if (writer.HasSecond)
            {
                writer.WriteSecond(stream);
            }
        }
    }

    private static double Microvolts(Random random) => 300 * (random.NextDouble() - random.NextDouble());
}

using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using EmgForce.Benchmarks.Experiments;
using Microsoft.Playwright;

namespace EmgForce.Benchmarks;

/// <summary><c>page-drawing [SECONDS]</c>: the Signals step in Chromium, fed 8 simulated channels at 2 kSPS.</summary>
internal sealed class PageDrawing : IMeasurement
{
    private const int Rows = 10;
    private const int WarmUpMs = 8000;

    private const string Board = """
        {
          "version": 1, "name": "drawing", "summary": "8 channels at 2 kSPS",
          "processor": "esp32-s3-octal", "nanoff_target": "ESP32_S3_OCTAL", "profile": "accelerated",
          "front_end": {
            "spi": { "bus": 1, "sclk": 12, "mosi": 11, "miso": 13 }, "cs": [10], "drdy": 9, "reset": 14,
            "channels": 8, "rate_hz": 2000, "mains_hz": 50
          },
          "link": { "uart": 2, "tx": 39, "rx": 2, "baud": 3000000, "isolated": false }
        }
        """;

    // A frame is one repaint of the traces. The points tell whether the simulated board kept up with real time.
    private const string Counters = """
        window.counts = { frames: 0, signalS: 0 };
        const clear = CanvasRenderingContext2D.prototype.clearRect;
        CanvasRenderingContext2D.prototype.clearRect = function (...area) {
          if (this.canvas.id === "traces") counts.frames++;
          clear.apply(this, area);
        };
        const parse = JSON.parse;
        JSON.parse = text => {
          const value = parse(text);
          if (value?.traces) counts.signalS += value.traces.min[0].length / value.traces.pointsPerS;
          return value;
        };
        """;

    public string Name => "page-drawing";

    public void Run(string[] args)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("emgforce-");
        try
        {
            MeasureAsync(folder.FullName, args is [string seconds] ? double.Parse(seconds, CultureInfo.InvariantCulture) : 600)
                .GetAwaiter().GetResult();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task MeasureAsync(string folder, double seconds)
    {
        string board = Path.Combine(folder, "drawing.json");
        await File.WriteAllTextAsync(board, Board);
        await using OpenPage open = await OpenPage.StartAsync(folder, "--simulate", "--board", board);
        await open.Page.AddInitScriptAsync(Counters);
        await open.Page.ReloadAsync();
        await open.ConnectAsync("Benchmark");
        await open.NextAsync("Go to Signals");
        await Task.Delay(WarmUpMs);

        ICDPSession tools = await open.Page.Context.NewCDPSessionAsync(open.Page);
        Task<double[]> CountAsync() =>
            open.Page.EvaluateAsync<double[]>("[performance.now() / 1000, counts.frames, counts.signalS]");
        Console.WriteLine("| Time, s | Frames a second | Samples a second | Page's heap, kB | DOM nodes | Tool's memory, MB |");
        Console.WriteLine("|---|---|---|---|---|---|");
        var watch = Stopwatch.StartNew();
        for (int row = 0; row < Rows; row++)
        {
            double[] before = await CountAsync();
            await Task.Delay(TimeSpan.FromSeconds(seconds / Rows));
            double[] gained = [.. (await CountAsync()).Zip(before, (now, then) => now - then)];
            await tools.SendAsync("HeapProfiler.collectGarbage");
            JsonElement heap = (await tools.SendAsync("Runtime.getHeapUsage"))!.Value;
            JsonElement dom = (await tools.SendAsync("Memory.getDOMCounters"))!.Value;
            Console.WriteLine($"| {watch.Elapsed.TotalSeconds:0} | {gained[1] / gained[0]:0.0} | {2000 * gained[2] / gained[0]:0} "
                + $"| {heap.GetProperty("usedSize").GetDouble() / 1000:0} | {dom.GetProperty("nodes")} | {open.ToolMegabytes():0} |");
        }
    }
}

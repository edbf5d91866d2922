using System.Diagnostics;
using System.Text.RegularExpressions;
using EmgForce.Client;
using Microsoft.Playwright;

namespace EmgForce.Benchmarks.Experiments;

/// <summary><c>emgforce ui</c> as a process of its own, with its page open in the system's Chromium.</summary>
internal sealed class OpenPage : IAsyncDisposable
{
    // Generous, since it only bounds a failure.
    public const int PatienceMs = 120_000;

    private static readonly string[] BrowserNames = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string[] OfflineFlags =
        ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private Process? _tool;
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Null if there is none on the PATH.</summary>
    public static string? Chromium => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => BrowserNames.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    public IPage Page { get; private set; } = null!;

    public string Url { get; private set; } = "";

    /// <summary>Uncaught exceptions, breaches of the content policy, and requests to anywhere else.</summary>
    public List<string> Complaints { get; } = [];

    public ILocator this[string id] => Page.Locator("#" + id);

    /// <summary>The wearers' files and the settings go under a folder.</summary>
    public static async Task<OpenPage> StartAsync(string folder, params string[] options)
    {
        var open = new OpenPage();
        try
        {
            await open.LaunchAsync(folder, options);
            return open;
        }
        catch
        {
            await open.DisposeAsync();
            throw;
        }
    }

    public void KillTool() => _tool!.Kill();

    public double ToolMegabytes()
    {
        _tool!.Refresh();
        return _tool.WorkingSet64 / 1e6;
    }

    public async Task SeeAsync(string id, string text)
    {
        try
        {
            await this[id].Filter(new() { HasTextRegex = new Regex(Regex.Escape(text)) }).WaitForAsync();
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"#{id} never said '{text}'. The page says:\n{await Page.InnerTextAsync("body")}");
        }
    }

    /// <summary>Waits until the page offers this as the next thing to do, and does it.</summary>
    public async Task NextAsync(string label)
    {
        await SeeAsync("next", label);
        await this["next"].And(Page.GetByText(label, new() { Exact = true })).ClickAsync();
    }

    public async Task ConnectAsync(string wearer)
    {
        await SeeAsync("hint", "name first");
        await this["name"].FillAsync(wearer);
        await NextAsync("Connect");
        await SeeAsync("next", "Go to Signals");
    }

    public async ValueTask DisposeAsync()
    {
        if (_tool is not null)
        {
            _tool.Kill();
            await _tool.WaitForExitAsync();
            _tool.Dispose();
        }

        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }

    private async Task LaunchAsync(string folder, string[] options)
    {
        string[] args =
            [Path.Combine(AppContext.BaseDirectory, "emgforce.dll"), "ui", "--folder", Path.Combine(folder, "wearers"), .. options];
        var start = new ProcessStartInfo("dotnet", args) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment[Isolation.FolderVariable] = Path.Combine(folder, "settings");
        _tool = Process.Start(start)!;
        Task<string> error = _tool.StandardError.ReadToEndAsync();
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Chromium, Args = OfflineFlags });
        Url = await _tool.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException(await error);

        IBrowserContext window =
            await _browser.NewContextAsync(new() { ViewportSize = new() { Width = 1280, Height = 800 }, HasTouch = true });
        window.SetDefaultTimeout(PatienceMs);
        Page = await window.NewPageAsync();
        Page.PageError += (_, message) => Complaints.Add(message);
        Page.Console += (_, message) => ComplainIf(message.Text.Contains("Content Security Policy"), message.Text);
        Page.Request += (_, request) => ComplainIf(!request.Url.StartsWith(Url, StringComparison.Ordinal), request.Url);
        await Page.GotoAsync(Url);
    }

    private void ComplainIf(bool wrong, string complaint)
    {
        if (wrong)
        {
            Complaints.Add(complaint);
        }
    }
}

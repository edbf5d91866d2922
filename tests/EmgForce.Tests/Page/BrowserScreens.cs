using EmgForce.Benchmarks.Experiments;
using Microsoft.Playwright;

namespace EmgForce.Tests.Page;

internal static class BrowserScreens
{
    private static readonly (string Name, int Width, int Height)[] Sizes = [("tablet", 768, 1024), ("desktop", 1280, 800)];

    /// <summary>Checks that the screen fits each size, and saves it if EMGFORCE_SCREENSHOTS names a folder.</summary>
    public static async Task CheckScreenAsync(this OpenPage open, string name)
    {
        foreach ((string size, int width, int height) in Sizes)
        {
            await open.Page.SetViewportSizeAsync(width, height);
            await Assertions.Expect(open["stop"]).ToBeInViewportAsync(new() { Ratio = 1, Timeout = OpenPage.PatienceMs });
            await Assertions.Expect(open["next"]).ToBeInViewportAsync(new() { Ratio = 1, Timeout = OpenPage.PatienceMs });
            Assert.IsLessThanOrEqualTo(width, await open.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), name);
            if (Environment.GetEnvironmentVariable("EMGFORCE_SCREENSHOTS") is { Length: > 0 } folder)
            {
                await open.Page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{size}-{name}.png") });
            }
        }

        Assert.IsEmpty(open.Complaints, string.Join('\n', open.Complaints));
    }
}

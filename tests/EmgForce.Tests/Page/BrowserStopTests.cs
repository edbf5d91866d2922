using EmgForce.Benchmarks.Experiments;
using EmgForce.Control.Safety;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Bench.Page;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using Microsoft.Playwright;

namespace EmgForce.Tests.Page;

/// <summary>Stopping in real Chromium. The board runs in this process, so that it can be asked what really happened.</summary>
[TestClass]
[DoNotParallelize]
public sealed class BrowserStopTests
{
    [TestMethod]
    public async Task StopWorksInEightTabsAndSaysWhenItIsNotConfirmed()
    {
        using var scratch = new Scratch();
        using var board = new BoardServer(FittingRig.Prepare(scratch["wearers"]), new LoopbackPort(), speed: 3);
        await using OpenPage open = await TryAsync(scratch, board);
        List<IPage> tabs = [];
        for (int count = 1; count < 8; count++)
        {
            tabs.Add(await open.Page.Context.NewPageAsync());
            await tabs[^1].GotoAsync(open.Url + "#train");
            await tabs[^1].Locator("#who", new() { HasText = FittingRig.Wearer }).WaitForAsync();
        }

        Assert.IsTrue(board.Invoke(now => now.IsArmed()));
        await tabs[^1].ClickAsync("#stop");
        await open.SeeAsync("status", "stopped");
        Assert.IsTrue(board.Invoke(now => now.Device.Status.Stopped));
        await Task.WhenAll(tabs.Select(tab => tab.CloseAsync()));

        board.Invoke(now => now.Inject("link-unplug"));
        await open["stop"].ClickAsync();
        await open.SeeAsync("alarm", "The board has not confirmed the stop");
        await open.CheckScreenAsync("12-unconfirmed");
        board.Invoke(now => now.ClearFaults());
        await open["stop"].ClickAsync();
        await open["alarm"].WaitForAsync(new() { State = WaitForSelectorState.Hidden });

        open.KillTool();
        await open.SeeAsync("status", "unknown");
        await open.SeeAsync("error", "The tool does not answer");
        await open["stop"].ClickAsync();
        await open.SeeAsync("alarm", "The tool has not confirmed the stop");
    }

    [TestMethod]
    public async Task ALatchAndAStopWaitForTheirOwnButtons()
    {
        using var scratch = new Scratch();
        using var board = new BoardServer(FittingRig.Prepare(scratch["wearers"]), new LoopbackPort(), speed: 3);
        await using OpenPage open = await TryAsync(scratch, board);
        board.Invoke(now => now.Inject("stop@0+0.2"));
        await open.SeeAsync("holds", "stop switch was pressed");
        await open.Page.RunAndWaitForResponseAsync(() => open["speed"].PressAsync("ArrowRight"), "**/api/shape");
        await open.SeeAsync("next", "Show why it is held");
        await open.CheckScreenAsync("13-latched");
        Assert.IsTrue(board.Invoke(now => now.Shows(Fault.StopPressed)));
        await open.Page.GetByRole(AriaRole.Button, new() { Name = "Acknowledge: the stop switch" }).ClickAsync();
        await open.SeeAsync("status", "active");

        await open["stop"].ClickAsync();
        await open["to-deploy"].ClickAsync();
        await open.SeeAsync("deployment", "On trial");
        await open["undo"].ClickAsync();
        await open.SeeAsync("deployment", "Not deployed: the board has another model");
        await open.NextAsync("Deploy");
        await open.SeeAsync("hint", "Deployed, but the limb stays stopped");
        await open.CheckScreenAsync("14-stopped");
        Assert.IsTrue(board.Invoke(now => now.Device.Status.Stopped));
        await open.Page.GetByRole(AriaRole.Button, new() { Name = "Switch on" }).ClickAsync();
        await open.SeeAsync("hint", "All done");
    }

    private static async Task<OpenPage> TryAsync(Scratch scratch, BoardServer board)
    {
        OpenPage open = await BrowserTests.StartAsync(scratch, board.Port);
        try
        {
            await open.ConnectAsync(FittingRig.Wearer);
            await open["to-try"].ClickAsync();
            await open.NextAsync("Switch the hand on");
            await open.SeeAsync("status", "active");
            return open;
        }
        catch
        {
            await open.DisposeAsync();
            throw;
        }
    }
}

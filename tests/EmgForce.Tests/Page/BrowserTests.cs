using System.Text.Json;
using EmgForce.Benchmarks.Experiments;
using EmgForce.Boards;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Support;
using Microsoft.Playwright;

namespace EmgForce.Tests.Page;

/// <summary>The page in real Chromium, against the simulated board and the synthetic wearer.</summary>
[TestClass]
[DoNotParallelize]
public sealed class BrowserTests
{
    private static readonly string[] Steps = ["connect", "signals", "record", "train", "try", "deploy"];

    [TestMethod]
    public async Task ANewcomerFollowsTheNextButtonToAWorkingHand()
    {
        using var scratch = new Scratch();
        await using OpenPage open = await StartAsync(scratch);
        await open.CheckScreenAsync("0-start");
        await open.ConnectAsync("Synthetic wearer");
        await open.SeeAsync("hint", "The board is ready");
        await open.CheckScreenAsync("1-connect");

        await open.NextAsync("Go to Signals");
        await open.SeeAsync("hint", "good contact");
        await open.CheckScreenAsync("2-signals");

        await open.NextAsync("Go to Record");
        await open.Page.GetByRole(AriaRole.Checkbox, new() { Name = "Rotation" }).TapAsync();
        await open.CheckScreenAsync("3-choose");
        await open.NextAsync("Start recording");
        await open.SeeAsync("cue-detail", "effort");
        await open.CheckScreenAsync("3-cue");
        await open.SeeAsync("review-summary", "24 of 24");
        await RedoPoorAsync(open);
        await open.CheckScreenAsync("3-review");

        await open.NextAsync("Go to Train");
        await open.NextAsync("Train");
        await open.SeeAsync("scores", "Grasp");
        Assert.MatchesRegex("Flexion: (good|fair).*Grasp: (good|fair)", await open["scores"].TextContentAsync());
        await open.CheckScreenAsync("4-train");

        await open.NextAsync("Go to Try");
        await open.NextAsync("Switch the hand on");
        await open.SeeAsync("next", "Go to Deploy");
        await open.Page.RunAndWaitForResponseAsync(() => open["speed"].PressAsync("ArrowRight"), "**/api/shape");
        await open["reach"].ClickAsync();
        await open.SeeAsync("reach-words", "Target");
        await HandMovesAsync(open);
        await open.CheckScreenAsync("5-reach");
        await open.SeeAsync("reach-result", "Throughput");
        Assert.IsGreaterThan(0.5, (await StateAsync(open)).GetProperty("reach").GetProperty("completionRate").GetDouble());
        await open.CheckScreenAsync("5-try");

        await open.NextAsync("Go to Deploy");
        await open.NextAsync("Deploy");
        await open.SeeAsync("hint", "All done");
        await open.Page.ReloadAsync();
        await open.SeeAsync("deployment", "Deployed");
        await open.SeeAsync("summary", "1.05 ×");
        await open.CheckScreenAsync("6-deploy");

        // The board was blank, so only a second model can be undone.
        await open.SeeAsync("undo-words", "no earlier model");
        await open["to-try"].ClickAsync();
        await open.Page.RunAndWaitForResponseAsync(() => open["speed"].PressAsync("ArrowRight"), "**/api/shape");
        await open["to-deploy"].ClickAsync();
        await open.NextAsync("Deploy");
        await open.SeeAsync("hint", "All done");
        await open["undo"].ClickAsync();
        await open.SeeAsync("deployment", "Not deployed");
        await open["stop"].TapAsync();
        await open.SeeAsync("status", "stopped");
    }

    [TestMethod]
    public async Task ARecordingSurvivesAReloadAPulledCableAndAStop()
    {
        using var scratch = new Scratch();
        await using OpenPage open = await StartAsync(scratch);
        await open.ConnectAsync("Synthetic wearer");
        await open["to-record"].ClickAsync();
        await open.NextAsync("Start recording");
        await open.SeeAsync("cue-detail", "effort");
        await open.Page.ReloadAsync();
        await open.SeeAsync("cue-detail", "effort");

        ILocator recorded = open.Page.Locator("#rounds .good, #rounds .warn");
        await recorded.First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        await PostAsync(open, "cable", new { plugged = false });
        await open.SeeAsync("error", "Everything finished so far is saved");
        await open.SeeAsync("next", "Connect again");
        await open.CheckScreenAsync("7-cable");
        int kept = await recorded.CountAsync();
        Assert.IsInRange(1, 26, kept);

        await open.Page.ReloadAsync();
        await open.SeeAsync("review-summary", $"{kept} of 27");
        await PostAsync(open, "cable", new { plugged = true });
        await open.NextAsync("Connect again");
        await open.NextAsync("Continue recording");
        await recorded.Nth(kept).WaitForAsync(new() { State = WaitForSelectorState.Attached });
        await open.Page.Keyboard.PressAsync("Escape");
        await open.SeeAsync("next", "Continue recording");
    }

    [TestMethod]
    public async Task ALiftedElectrodeIsNamedAndItsRepetitionIsRedoneAlone()
    {
        using var scratch = new Scratch();
        await using OpenPage open = await StartAsync(scratch);
        await open.ConnectAsync("Synthetic wearer");
        await open.NextAsync("Go to Signals");
        await open.SeeAsync("hint", "good contact");
        await PostAsync(open, "fault", new { name = "electrode-off:3" });
        await open.SeeAsync("electrodes", "Electrode 3 has lifted");
        await open.CheckScreenAsync("8-lifted");

        await PostAsync(open, "plan", new { motions = (string[])["grasp"] });
        await open.NextAsync("Go to Record");
        await PostAsync(open, "record", new { repetition = 0 });
        await open.SeeAsync("review-summary", "1 of 6 repetitions recorded, 1 poor");
        await open.SeeAsync("trouble", "Electrode 3 has lifted");
        await open.CheckScreenAsync("9-poor");

        await PostAsync(open, "fault", new { name = "clear" });
        await open["trouble"].WaitForAsync(new() { State = WaitForSelectorState.Hidden });
        await open.Page.GetByRole(AriaRole.Button, new() { Name = "Redo:" }).ClickAsync();
        await open.Page.Locator("#rounds .good").WaitForAsync();
        Assert.AreEqual("1 of 6 repetitions recorded", await open["review-summary"].TextContentAsync());
    }

    [TestMethod]
    public async Task AnOddNameStaysTextAndEscapeSendsAStopFromEveryStep()
    {
        const string Name = "<b>x</b>/../y";
        using var scratch = new Scratch();
        await using OpenPage open = await StartAsync(scratch);
        await open.SeeAsync("hint", "name first");
        await open["name"].PressSequentiallyAsync(Name);
        await open.Page.Keyboard.PressAsync("Enter");
        await open.SeeAsync("next", "Go to Signals");
        await open.Page.ReloadAsync();
        await open.SeeAsync("who", Name);
        Assert.AreEqual(0, await open.Page.Locator("b").CountAsync());
        string folder = (await StateAsync(open)).GetProperty("wearer").GetProperty("folder").GetString();
        CollectionAssert.AreEqual(new[] { folder }, Directory.GetDirectories(scratch["wearers"]));
        CollectionAssert.AreEqual(new[] { scratch["wearers"] }, Directory.GetFileSystemEntries(scratch.Folder));

        foreach (string step in Steps)
        {
            await open["to-" + step].PressAsync("Enter");
            await open["step-" + step].WaitForAsync();
            IResponse answer =
                await open.Page.RunAndWaitForResponseAsync(() => open.Page.Keyboard.PressAsync("Escape"), "**/api/stop");
            Assert.IsTrue(answer.Ok, step);
        }

        Assert.IsEmpty(open.Complaints);
    }

    [TestMethod]
    public async Task TheIsolationQuestionAPostureAndAForceGaugeAreMetOnTheWay()
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Inconclusive("The gauge is a pseudo-terminal, which needs Linux.");
        }

        using var scratch = new Scratch();
        using var board = new BoardServer(new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup), new LoopbackPort(), speed: 4);
        await using OpenPage open = await StartAsync(scratch, board.Port);
        await open.SeeAsync("hint", "name first");
        await open["name"].FillAsync("Synthetic wearer");
        await open.NextAsync("Connect");
        await open.SeeAsync("question", "not isolated");
        await open.CheckScreenAsync("10-isolation");
        await open["not-isolated"].ClickAsync();
        await open.SeeAsync("error", "medical isolator");
        await open.NextAsync("Connect");
        await open.NextAsync("Yes, it is isolated");
        await open.SeeAsync("hint", "The board is ready");

        await open["to-record"].ClickAsync();
        await open.Page.GetByLabel("Arm raised").CheckAsync();
        await open["force-port"].FillAsync(scratch["absent"]);
        await open.NextAsync("Start recording");
        await open.SeeAsync("error", "Plug the force gauge in");
        await open.CheckScreenAsync("11-no-gauge");

        using var gauge = new PseudoTerminal();
        using var sending = new Timer(Send, null, dueTime: 0, period: 50);
        void Send(object _)
        {
            // Reading is how the terminal learns that it has been opened.
            gauge.Read(new byte[64]);
            gauge.Write("1, 2, 3\n"u8);
        }

        await open["force-port"].FillAsync(gauge.Name);
        await open.NextAsync("Start recording");
        await open.SeeAsync("cue-words", "Arm raised. ");
        await open.Page.Locator("#rounds .good, #rounds .warn").First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        await open.Page.Keyboard.PressAsync("Escape");
        await open.Page.GetByRole(AriaRole.Button, new() { Name = "Redo: Bend the wrist in, arm raised, round 1" }).WaitForAsync();
        await sending.DisposeAsync();
        Assert.HasCount(1, Directory.GetDirectories(scratch["wearers"], "session-*", SearchOption.AllDirectories));
    }

    internal static Task<OpenPage> StartAsync(Scratch scratch, string port = null)
    {
        if (OpenPage.Chromium is null)
        {
            Assert.Inconclusive("Put Chromium on the PATH.");
        }

        return OpenPage.StartAsync(scratch.Folder, port is null ? ["--simulate", "--speed", "4"] : ["--port", port]);
    }

    private static async Task PostAsync(OpenPage open, string action, object body)
    {
        IAPIResponse answer = await open.Page.APIRequest.PostAsync($"{open.Url}api/{action}", new() { DataObject = body });
        Assert.IsTrue(answer.Ok, await answer.TextAsync());
    }

    private static async Task<JsonElement> StateAsync(OpenPage open) =>
        (await (await open.Page.APIRequest.GetAsync(open.Url + "api/state")).JsonAsync()).Value;

    // Now and then the synthetic wearer is flagged too, and is asked again as a real one would be.
    private static async Task RedoPoorAsync(OpenPage open)
    {
        for (int redone = 0; redone < 4; redone++)
        {
            JsonElement state;
            for (int waitedMs = 0; (state = await StateAsync(open)).GetProperty("busy").GetString() is not null; waitedMs += 100)
            {
                Assert.IsLessThan(OpenPage.PatienceMs, waitedMs, "The recording never ended.");
                await Task.Delay(100);
            }

            if (state.GetProperty("session").GetProperty("repetitions").EnumerateArray()
                .Any(repetition => repetition.GetProperty("status").ValueEquals("poor")))
            {
                await open.Page.RunAndWaitForResponseAsync(() => open.NextAsync("Redo the poor one"), "**/api/record");
            }
        }
    }

    private static async Task HandMovesAsync(OpenPage open)
    {
        Task<string> PictureAsync() => open["try-hand"].EvaluateAsync<string>("canvas => canvas.toDataURL()");
        string first = await PictureAsync();
        for (int waitedMs = 0; await PictureAsync() == first; waitedMs += 100)
        {
            Assert.IsLessThan(OpenPage.PatienceMs, waitedMs, "The drawn hand never moved.");
            await Task.Delay(100);
        }
    }
}

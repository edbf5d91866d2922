using System.CommandLine;
using EmgForce.Client;
using EmgForce.Client.SelfTest;
using EmgForce.Recordings;

namespace EmgForce.Cli.Commands.Device;

/// <summary><c>emgforce device selftest</c>: which part of a board fails, and why it might.</summary>
internal static class SelfTestCommand
{
    public static Command Create(Terminal terminal)
    {
        var move = new Option<bool>("--move") { Description = "Also move each DoF slowly both ways. Empty the hand first." };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new BoardCommand("selftest", "Check a board's wiring, step by step.", terminal) { move, json };
        command.SetAction(parsed =>
        {
            using BoardClient client = command.Connect(parsed);
            Run(client, terminal, parsed.GetValue(move), parsed.GetValue(json));
        });
        return command;
    }

    public static void Run(BoardClient client, Terminal terminal, bool move = false, bool json = false, bool worn = true)
    {
        using var interruption = new Interruption();
        List<StepResult> steps = [];
        try
        {
            foreach (StepResult step in BoardSelfTest.Run(client, move, terminal.Note, interruption.Token, worn))
            {
                steps.Add(step);
                if (!json)
                {
                    Print(step, terminal);
                }
            }
        }
        catch (OperationCanceledException)
        {
            throw new InputException("The self-test was interrupted. Run it again for a result.");
        }

        string[] failed = [.. steps.Where(step => step.Verdict == Verdict.Fail).Select(step => step.Step)];
        if (json)
        {
            terminal.PrintJson(new { Passed = failed.Length == 0, steps });
        }

        if (failed.Length > 0)
        {
            throw new InputException($"The self-test failed at: {string.Join(", ", failed)}. Mend that, and run it again.");
        }
    }

    private static void Print(StepResult step, Terminal terminal)
    {
        if (step.Verdict == Verdict.Fail)
        {
            terminal.Print($"FAIL  {step.Step,-13}expected {step.Expected}, got {step.Actual}");
            terminal.Print($"{"",19}{step.Cause}");
        }
        else
        {
            terminal.Print($"{(step.Verdict == Verdict.Pass ? "pass" : "skip")}  {step.Step,-13}{step.Actual}");
        }
    }
}

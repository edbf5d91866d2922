using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace EmgForce.Cli;

/// <summary>Ends each command's help with the examples that start with its name. A test parses them all.</summary>
internal sealed class Examples(HelpAction help) : SynchronousCommandLineAction
{
    /// <summary>What <c>emgforce --help</c> shows: a first session, which needs no file or hardware.</summary>
    private static readonly string[] FirstSteps =
    [
        "emgforce demo",
        "emgforce inspect emgforce-demo/test.bdf",
        "emgforce ui --simulate",
    ];

    private static readonly string[] ByCommand =
    [
        "emgforce demo -o first-try",
        "emgforce inspect arm.edf --plot arm.svg",
        "emgforce inspect arm.csv --rate 1000 --emg 2-9 --target force",
        "emgforce convert arm.mat -o arm.bdf",
        "emgforce train train-1.edf train-2.edf -o arm.emgm",
        "emgforce train arm.csv --rate 1000 --emg 2-9 --target force --board devkit-servo -o arm.emgm",
        "emgforce evaluate arm.emgm test.edf --report evaluation.html",
        "emgforce compare train-1.edf train-2.edf --test test.edf --models ridge,mlp,svr-rbf",
        "emgforce select train-1.edf train-2.edf --method validation --count 4 -o chosen.json",
        "emgforce sweep train-1.edf train-2.edf --over window --plot window.svg",
        "emgforce run arm.emgm test.edf -o out.csv",
        "emgforce adapt arm.emgm today.bdf -o today.emgm",
        "emgforce simulate --listen 127.0.0.1:5599",
        "emgforce simulate --pty --model arm.emgm --fault electrode-off:3@10+5",
        "emgforce ui --simulate",
        "emgforce ui --port /dev/ttyUSB1",
        "emgforce flash --board devkit-servo --port /dev/ttyUSB0 --link-port /dev/ttyUSB1",
        "emgforce flash --board devkit-servo --port /dev/ttyUSB0 --dry-run",
        "emgforce boards devkit-servo",
        "emgforce boards devkit-servo --source > mine.json",
        "emgforce host --board raspberry-pi --on-battery --listen 127.0.0.1:5599",
        "emgforce device info --port /dev/ttyUSB1",
        "emgforce device selftest --port /dev/ttyUSB1 --move",
        "emgforce device record --port /dev/ttyUSB1 --guided -o arm.bdf",
        "emgforce device deploy arm.emgm --port /dev/ttyUSB1",
        "emgforce device rollback --port /dev/ttyUSB1",
        "emgforce device configure --board mine.json --port /dev/ttyUSB1",
        "emgforce device monitor --port tcp://127.0.0.1:5599 --seconds 10",
        "emgforce device arm --port /dev/ttyUSB1",
        "emgforce device stop --port /dev/ttyUSB1",
        "emgforce device log --port /dev/ttyUSB1 --json",
    ];

    public override bool ClearsParseErrors => true;

    /// <summary>The words that lead to a command, such as <c>emgforce device arm</c>.</summary>
    public static string NameOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{NameOf(parent)} {result.Command.Name}" : "emgforce";

    public override int Invoke(ParseResult parseResult)
    {
        int status = help.Invoke(parseResult);
        CommandResult asked = parseResult.CommandResult;
        string start = NameOf(asked) + " ";
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string line in asked.Parent is null ? FirstSteps : ByCommand.Where(l => l.StartsWith(start, StringComparison.Ordinal)))
        {
            output.WriteLine("  " + line);
        }

        return status;
    }
}

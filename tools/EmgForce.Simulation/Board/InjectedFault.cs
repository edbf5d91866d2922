using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using EmgForce.Control;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;

namespace EmgForce.Simulation.Board;

/// <summary>A fault and its time, written <c>NAME[:ARG][@START_S[+SECONDS]]</c>.</summary>
/// <param name="Kind">What goes wrong.</param>
/// <param name="Argument">A channel or joint from 1, a number of clicks, or the fault's size. 0 means all, or the usual size.</param>
/// <param name="StartS">Counted from the moment of injection.</param>
/// <param name="Seconds">How long it lasts.</param>
internal sealed partial record InjectedFault(
    FaultKind Kind, int Argument = 0, double StartS = 0, double Seconds = double.PositiveInfinity)
{
    private const int MaxArgument = 1_000_000, MostClicks = 9;

    public static IEnumerable<string> Names => Enum.GetValues<FaultKind>().Select(NameOf);

    public string Name => NameOf(Kind);

    internal bool IsOnElectrodes => Kind <= FaultKind.ElectrodeArtefact;

    internal bool IsOnActuators => Kind is FaultKind.ActuatorSilent or FaultKind.ActuatorOverheated;

    internal bool IsOfMuscles => Kind is FaultKind.Clench or FaultKind.UnfamiliarActivity;

    /// <summary>One in so many frames or bytes, or milliseconds, microvolts, electrodes or per cent; 0 if it has no size.</summary>
    internal int Size => Argument > 0 ? Argument : UsualSize(Kind);

    /// <exception cref="FormatException">With a message for the user.</exception>
    public static InjectedFault Parse(string text)
    {
        Match match = Syntax().Match(text.Trim());
        if (!match.Success)
        {
            throw new FormatException($"'{text}' is not a fault. Write NAME[:ARG][@START_S[+SECONDS]], as in electrode-off:3@5+2.");
        }

        string name = match.Groups["name"].Value;
        int kind = Names.ToList().IndexOf(name);
        if (kind < 0)
        {
            throw new FormatException($"There is no fault '{name}'. Choose from {string.Join(", ", Names)}.");
        }

        double Number(string group, double usual) =>
            match.Groups[group].Success ? double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : usual;
        var fault = new InjectedFault(
            (FaultKind)kind, (int)Number("argument", 0), Number("start", 0), Number("seconds", double.PositiveInfinity));
        if (match.Groups["argument"].Success && fault.Kind == FaultKind.Button)
        {
            return fault.Argument is >= 1 and <= MostClicks && !match.Groups["seconds"].Success ? fault
                : throw new FormatException($"Give the button 1 to {MostClicks} clicks, as in button:2, or a duration, as in button@0+3.");
        }

        if (match.Groups["argument"].Success && !(fault.IsOnElectrodes || fault.IsOnActuators || UsualSize(fault.Kind) > 0))
        {
            throw new FormatException($"The fault {name} takes no argument. Leave out the colon and the number.");
        }

        int most = fault.IsOfMuscles ? 100 : MaxArgument;
        return match.Groups["argument"].Success && (fault.Argument < 1 || fault.Argument > most)
            ? throw new FormatException($"The argument of {name} must be from 1 to {most}.")
            : fault;
    }

    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Name}{(Argument > 0 ? ":" + Argument : "")}@{StartS:0.######}{(double.IsFinite(Seconds) ? "+" : "")}"
        + $"{(double.IsFinite(Seconds) ? Seconds : null):0.######}");

    /// <summary>Whether the board has the part that is to fail.</summary>
    public bool AppliesTo(BoardSetup board) => MissingPart(board) == null;

    internal void RequirePartOf(BoardSetup board)
    {
        if (MissingPart(board) is { } part)
        {
            throw new FormatException($"The fault {Name} needs {part}, which {board.Name} lacks. Choose another fault or board.");
        }
    }

    /// <summary>The fault itself or, for clicks of the button, a press for each.</summary>
    internal IEnumerable<InjectedFault> Parts() => Kind != FaultKind.Button || Argument == 0 ? [this]
        : Enumerable.Range(0, Argument).Select(click => new InjectedFault(Kind, 0, StartS + (0.27 * click), Seconds: 0.12));

    private string? MissingPart(BoardSetup board) => Kind switch
    {
        _ when IsOnElectrodes && Argument > board.FrontEnd.Channels => $"a channel {Argument}",
        FaultKind.ActuatorSilent when !board.Limb.Parts().Any(part => part.Spec.Answers) => "actuators that answer",
        FaultKind.ActuatorOverheated when !board.Limb.Parts().Any(part => part.Spec.ReportsHeat) => "actuators that report their heat",
        _ when IsOnActuators && Argument > board.Limb.Dofs.Sum(dof => dof.Joints.Length) => $"a joint {Argument}",
        FaultKind.ImuGone when board.Imu.Kind == ImuKind.None => "an IMU",
        FaultKind.BatteryLow or FaultKind.BatteryEmpty when board.Panel.BatteryPin == Pin.None => "a battery input",
        FaultKind.Stop when board.Panel.StopPin == Pin.None => "a stop input",
        FaultKind.Button when board.Panel.ButtonPin == Pin.None => "a button",
        _ => null,
    };

    private static string NameOf(FaultKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    private static int UsualSize(FaultKind kind) => kind switch
    {
        FaultKind.DroppedFrames => 100,
        FaultKind.LinkDrop or FaultKind.LinkCorrupt => 5000,
        FaultKind.LinkDelay => 100,
        FaultKind.NoisySupply => 30,
        FaultKind.CuffTurned => 1,
        FaultKind.OtherMains or FaultKind.DriftedMains or FaultKind.Sweep => 150,
        FaultKind.Phone or FaultKind.ShakenCable => 500,
        FaultKind.Sweat => 10,
        FaultKind.Clench or FaultKind.UnfamiliarActivity => 50,
        _ => 0,
    };

    [GeneratedRegex(@"^(?<name>[\w-]+)(:(?<argument>[0-9]{1,9}))?"
        + @"(@(?<start>[0-9]{1,7}(\.[0-9]+)?)(\+(?<seconds>[0-9]{1,7}(\.[0-9]+)?))?)?$")]
    private static partial Regex Syntax();
}

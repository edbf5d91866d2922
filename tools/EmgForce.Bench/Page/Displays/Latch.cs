using System.Text.Json;
using EmgForce.Client;
using EmgForce.Control.Safety;

namespace EmgForce.Bench.Page.Displays;

/// <summary>A latched fault, as a person is asked to acknowledge it.</summary>
internal sealed record Latch(string Name, int Number, string Text, string Cure)
{
    public static string NameOf(Fault fault) => JsonNamingPolicy.CamelCase.ConvertName(fault.ToString());

    /// <param name="causes">The faults whose cause is present now.</param>
    public static Latch Of(Fault fault, int causes) => new(
        NameOf(fault), (int)fault, fault == Fault.StopPressed ? "the stop switch was pressed" : Wording.Of(fault),
        Wording.Faults(causes).Contains(fault) ? $"{Wording.Cure(fault)} Then acknowledge it."
            : "The cause has gone. The limb may move once you acknowledge it.");
}

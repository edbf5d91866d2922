namespace EmgForce.Recordings.Roles;

/// <summary>A role stated at the end of a label, as in "biceps {emg}", for labels that do not imply theirs.</summary>
internal static class RoleTag
{
    public static string Add(string label, SignalRole role) => $"{label} {Of(role)}";

    public static (string Label, SignalRole? Role) Split(string label)
    {
        if (label.EndsWith('}'))
        {
            foreach (SignalRole role in Enum.GetValues<SignalRole>())
            {
                if (label.EndsWith(Of(role), StringComparison.OrdinalIgnoreCase))
                {
                    return (label[..^Of(role).Length].TrimEnd(), role);
                }
            }
        }

        return (label, null);
    }

    private static string Of(SignalRole role) => $"{{{role.ToString().ToLowerInvariant()}}}";
}

namespace EmgForce.Client;

/// <summary>Decides which of the limb's DoF each of a model's targets drives: as told, else by name, else in order.</summary>
internal static class DofMap
{
    private const string Nothing = "none";
    private const int Undecided = -2;

    public static Deployment Choose(string[] targets, string[] dofs, IReadOnlyDictionary<string, string>? told)
    {
        int[] map = [.. targets.Select(_ => Undecided)];
        foreach ((string target, string dof) in told ?? new Dictionary<string, string>())
        {
            int chosen = Same(dof, Nothing) ? -1 : Find(dofs, dof, "The limb has no DoF");
            if (chosen >= 0 && map.Contains(chosen))
            {
                throw new InputException($"Two targets are mapped to '{dofs[chosen]}'. Give each its own DoF, or '{Nothing}'.");
            }

            map[Find(targets, target, "The model has no target")] = chosen;
        }

        if (dofs.Length == 0)
        {
            return new Deployment(
                [.. targets.Select(_ => -1)], ["The board has no actuators, so the model's outputs move nothing."]);
        }

        int[] Open() => [.. Enumerable.Range(0, map.Length).Where(output => map[output] == Undecided)];
        IEnumerable<int> Free() => Enumerable.Range(0, dofs.Length).Except(map);
        foreach (int output in Open())
        {
            map[output] = Free().FirstOrDefault(dof => Same(dofs[dof], targets[output]), Undecided);
        }

        List<string> notes = [];
        foreach (int output in Open())
        {
            map[output] = Free().FirstOrDefault(Undecided);
            if (map[output] == Undecided)
            {
                throw new InputException(
                    $"The model has {targets.Length} targets, and the limb has {dofs.Length} DoF ({string.Join(", ", dofs)}). "
                    + $"Train on fewer targets, or map '{targets[output]}' to '{Nothing}'.");
            }

            notes.Add($"The limb has no DoF named '{targets[output]}', so it drives '{dofs[map[output]]}', the next in order.");
        }

        return new Deployment(map, [.. notes]);
    }

    private static int Find(string[] names, string name, string lack)
    {
        int exact = Array.IndexOf(names, name);
        int found = exact >= 0 ? exact : Array.FindIndex(names, candidate => Same(candidate, name));
        return found >= 0 ? found : throw new InputException($"{lack} named '{name}'. Choose from: {string.Join(", ", names)}.");
    }

    private static bool Same(string one, string other) => Plain(one) == Plain(other);

    private static string Plain(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant().Replace("grasp", "grip", StringComparison.Ordinal);
}

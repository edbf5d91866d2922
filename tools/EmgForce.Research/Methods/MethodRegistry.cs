namespace EmgForce.Research.Methods;

/// <summary>Finds the methods by reflection, so that a new one is one file.</summary>
internal static class MethodRegistry
{
    public static IReadOnlyList<IMethod> All { get; } =
    [
        .. Instances<IMethod>().Concat(Instances<IMethodFamily>().SelectMany(family => family.Members))
            .OrderBy(method => method.Name, StringComparer.Ordinal),
    ];

    public static IMethod? Find(string name) => All.SingleOrDefault(method => method.Name == name);

    private static IEnumerable<T> Instances<T>() => typeof(MethodRegistry).Assembly.GetTypes()
        .Where(type => type.IsAssignableTo(typeof(T)) && !type.IsAbstract && type.GetConstructor(Type.EmptyTypes) is not null)
        .Select(type => (T)Activator.CreateInstance(type)!);
}

using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using EmgForce.Control;

namespace EmgForce.Simulation.Metering;

/// <summary>
/// A private copy of <c>lib/</c> that counts what it executes, and of every assembly that uses it, which does not.
/// Code run through <see cref="Invoke"/> reads the counts from <see cref="Executed"/>.
/// </summary>
internal sealed class MeteredContext : AssemblyLoadContext, IDisposable
{
    private static readonly Assembly Simulation = typeof(Executed).Assembly;
    private static readonly Lazy<Images> Plain = new(() => Instrument(LibraryPaths(), profile: false));
    private static readonly Lazy<Images> Profiled = new(() => Instrument(LibraryPaths(), profile: true));

    private readonly Dictionary<string, byte[]> _metered;

    public MeteredContext(bool profile = false)
        : this((profile ? Profiled : Plain).Value)
    {
    }

    internal MeteredContext(string path, bool profile)
        : this(Instrument([path], profile))
    {
    }

    private MeteredContext(Images images)
        : base(nameof(MeteredContext), isCollectible: true)
    {
        _metered = images.ByName;
        Invoke(StartProfile, [images.Methods]);

        // nanoCLR runs every static initialiser at boot, where .NET would charge each to its class's first user.
        foreach (Type type in _metered.Keys.SelectMany(name => LoadFromAssemblyName(new(name)).GetTypes()))
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        }
    }

    /// <summary>Whether the caller runs inside such a context.</summary>
    public static bool IsCurrent => GetLoadContext(Simulation)?.Name == nameof(MeteredContext);

    /// <summary>
    /// Runs this context's copy of a static method. Arguments and result must be of types that both sides share: those
    /// of .NET, or of an assembly that does not use <c>lib/</c>, such as EmgForce.Recordings.
    /// </summary>
    public object? Invoke(Delegate staticMethod, params object?[] arguments)
    {
        MethodInfo method = staticMethod.Method;
        if (!method.IsStatic)
        {
            throw new ArgumentException("Pass a static method, not a lambda.", nameof(staticMethod));
        }

        Module copy = LoadFromAssemblyName(method.Module.Assembly.GetName()).ManifestModule;
        return copy.ResolveMethod(method.MetadataToken)!
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
    }

    public void Dispose() => Unload();

    /// <summary>The caller's copies of the controller's assembly and of all of ours that the original reaches.</summary>
    internal static Assembly[] Libraries() =>
    [
        .. WithOurReferences(Default.LoadFromAssemblyName(typeof(Device).Assembly.GetName())).Distinct()
            .Select(original => GetLoadContext(Simulation)!.LoadFromAssemblyName(original.GetName())),
    ];

    internal static IEnumerable<string> LibraryPaths() => Libraries().Select(assembly => assembly.Location);

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (_metered.TryGetValue(assemblyName.Name!, out byte[]? image))
        {
            using var stream = new MemoryStream(image);
            return LoadFromStream(stream);
        }

        if (!IsOurs(assemblyName))
        {
            return null;
        }

        Assembly original = Assembly.Load(assemblyName);
        bool needsCopy = WithOurReferences(original)
            .Any(used => used == Simulation || _metered.ContainsKey(used.GetName().Name!));
        return needsCopy ? LoadFromAssemblyPath(original.Location) : original;
    }

    private static bool IsOurs(AssemblyName name) =>
        name.Name!.StartsWith(nameof(EmgForce), StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<Assembly> WithOurReferences(Assembly assembly) =>
        assembly.GetReferencedAssemblies().Where(IsOurs).Select(Assembly.Load).SelectMany(WithOurReferences)
            .Prepend(assembly);

    private static Images Instrument(IEnumerable<string> paths, bool profile)
    {
        var instrumenter = new Instrumenter(profile);
        var byName = paths.ToDictionary(path => Path.GetFileNameWithoutExtension(path), instrumenter.Rewrite);
        return new Images(byName, [.. instrumenter.Methods]);
    }

    private static void StartProfile(string[] methods)
    {
        Executed.Methods = methods;
        Executed.ByMethod = new long[methods.Length];
    }

    private sealed record Images(Dictionary<string, byte[]> ByName, string[] Methods);
}

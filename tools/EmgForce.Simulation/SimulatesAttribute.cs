using System.Reflection;

namespace EmgForce.Simulation;

/// <summary>Marks the simulated part for a kind of actuator or IMU, so that the simulator finds it without a list.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class SimulatesAttribute(object kind) : Attribute
{
    private static readonly Dictionary<(object, bool), Type> Parts = typeof(SimulatesAttribute).Assembly.GetTypes()
        .SelectMany(type => type.GetCustomAttributes<SimulatesAttribute>(), (type, mark) => (Key: (mark.Kind, mark.Magnetometer), type))
        .ToDictionary();

    public object Kind => kind;

    /// <summary>For the part of an IMU that has a select of its own.</summary>
    public bool Magnetometer { get; init; }

    public static T Create<T>(Enum kind, object[] arguments, bool magnetometer = false) =>
        Parts.TryGetValue((kind, magnetometer), out Type? part)
            ? (T)part.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Single()
                .Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null)
            : throw new NotSupportedException($"No simulated part stands for {kind}.");
}

using System.Reflection;

namespace EmgForce.Tests.Safety.Soak;

/// <summary>A 32-bit count deep in the firmware, reached by the names of fields, so that the product needs no way to set it.</summary>
internal sealed class Counter(object root, string path)
{
    public int Value
    {
        get => (int)Last.Field.GetValue(Last.Owner);
        set => Last.Field.SetValue(Last.Owner, value);
    }

    private (object Owner, FieldInfo Field) Last
    {
        get
        {
            string[] names = path.Split('.');
            object owner = names[..^1].Aggregate(root, Follow);
            return (owner, Find(owner.GetType(), names[^1]));
        }
    }

    public static object Follow(object owner, string name) => Find(owner.GetType(), name).GetValue(owner);

    public override string ToString() => path;

    private static FieldInfo Find(Type type, string name) => type is null
        ? throw new MissingFieldException($"There is no field or property {name}.")
        : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .FirstOrDefault(field => field.Name == name || field.Name == $"<{name}>k__BackingField") ?? Find(type.BaseType, name);
}

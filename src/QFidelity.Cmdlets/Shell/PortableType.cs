using System.Management.Automation.Runspaces;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace QFidelity.Cmdlets;

/// <summary>
/// A type whose objects survive serialization. PowerShell would send only their properties, so each also carries a
/// <see cref="PortableState"/>, from which the <see cref="PortableConverter"/> rebuilds it.
/// </summary>
/// <param name="Type">The type.</param>
/// <param name="Write">Writes an object in its stored format.</param>
/// <param name="Read">Reads it back.</param>
/// <param name="Source">The cmdlets that make one, for an error message.</param>
internal sealed record PortableType(
    Type Type,
    Func<object, JsonNode> Write,
    Func<JsonItem, Work, object> Read,
    string Source
)
{
    /// <summary>
    /// An object that arrived as its properties is converted at every use, and is rebuilt only at the first.
    /// </summary>
    private static readonly ConditionalWeakTable<string, object> Rebuilt = [];

    public static PortableType Of<T>(Func<T, JsonNode> write, Func<JsonItem, Work, T> read, string source)
        where T : class => new(typeof(T), value => write((T)value), read, source);

    public IEnumerable<TypeData> TypeData()
    {
        yield return LiveTypeData();
        yield return DeserializedTypeData();

        // A parameter may be declared as a base class.
        for (Type? parent = Type.BaseType; parent?.Assembly == Type.Assembly; parent = parent.BaseType)
            yield return new TypeData(parent) { TypeConverter = typeof(PortableConverter) };
    }

    public object Rebuild(string json) => Rebuilt.GetValue(json, Parse);

    private object Parse(string json)
    {
        string name = $"The serialized {Type.Name}";
        using var document = JsonFile.Parse(json, name);
        object rebuilt = Read(new JsonItem(document.RootElement, name), Work.Silent);
        PortableState.AttachTo(rebuilt);
        return rebuilt;
    }

    private TypeData LiveTypeData()
    {
        // With a depth of its own it keeps its properties inside another object.
        var data = new TypeData(Type) { TypeConverter = typeof(PortableConverter), SerializationDepth = 2 };

        // For an object that no cmdlet wrote, and that therefore has no state of its own.
        MethodInfo? getter = typeof(PortableState).GetMethod(nameof(PortableState.GetJson));
        data.Members[PortableState.MemberName] = new CodePropertyData(PortableState.MemberName, getter)
        {
            IsHidden = true,
        };
        return data;
    }

    /// <summary>An object that arrived as its properties gets its methods back, each of which rebuilds it.</summary>
    private TypeData DeserializedTypeData()
    {
        var data = new TypeData(PortableState.DeserializedPrefix + Type.FullName)
        {
            TargetTypeForDeserialization = Type,
        };
        foreach (MethodInfo method in Type.GetMethods().Where(IsOwnMethod))
        {
            var call = ScriptBlock.Create($", ([{Type.FullName}] $this).{method.Name}.Invoke($args)");
            data.Members[method.Name] = new ScriptMethodData(method.Name, call);
        }

        return data;
    }

    private static bool IsOwnMethod(MethodInfo method) =>
        !method.IsStatic && !method.IsSpecialName && method.GetBaseDefinition().DeclaringType != typeof(object);
}

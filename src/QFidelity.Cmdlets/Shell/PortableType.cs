using System.Management.Automation.Runspaces;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace QFidelity.Cmdlets;

/// <summary>
/// PowerShell serializes an object as its properties. A portable one has a hidden property more, its stored JSON, from
/// which a converter rebuilds it: on arrival if the module is loaded there, and otherwise when it is bound or a method
/// is called. The converter also answers a name or a path, given in the object's place, with the source: the cmdlets
/// that make one.
/// </summary>
internal sealed class PortableType(
    Type type,
    Func<object, JsonNode> write,
    Func<JsonItem, Work, object> read,
    string source
)
{
    private const string StateProperty = "QFidelityState";

    /// <summary>
    /// An object that arrived before the module is converted at every use, and is rebuilt only at the first.
    /// </summary>
    private static readonly ConditionalWeakTable<string, object> Rebuilt = [];

    private Type Type => type;

    private Func<object, JsonNode> Write => write;

    private string Source => source;

    private string DeserializedName => $"Deserialized.{type.FullName}";

    public static PortableType Of<T>(Func<T, JsonNode> write, Func<JsonItem, Work, T> read, string source)
        where T : class => new(typeof(T), value => write((T)value), read, source);

    /// <summary>The getter of the hidden property.</summary>
    public static string GetState(PSObject instance) =>
        PortableTypes
            .All.First(portable => portable.Type.IsInstanceOfType(instance.BaseObject))
            .Write(instance.BaseObject)
            .ToJsonString();

    public IEnumerable<TypeData> TypeData()
    {
        // With a depth of its own it stays whole inside another object, where it would otherwise be cut down to its
        // name.
        var live = new TypeData(type) { TypeConverter = typeof(Converter), SerializationDepth = 2 };
        live.Members[StateProperty] = new CodePropertyData(
            StateProperty,
            typeof(PortableType).GetMethod(nameof(GetState))
        )
        {
            IsHidden = true,
        };
        yield return live;

        var deserialized = new TypeData(DeserializedName) { TargetTypeForDeserialization = type };
        foreach (
            MethodInfo method in type.GetMethods()
                .Where(method =>
                    !method.IsStatic
                    && !method.IsSpecialName
                    && method.GetBaseDefinition().DeclaringType != typeof(object)
                )
        )
            deserialized.Members[method.Name] = new ScriptMethodData(
                method.Name,
                ScriptBlock.Create($", ([{type.FullName}] $this).{method.Name}.Invoke($args)")
            );
        yield return deserialized;

        // A parameter may be declared as a base class.
        for (Type? parent = type.BaseType; parent?.Assembly == type.Assembly; parent = parent.BaseType)
            yield return new TypeData(parent) { TypeConverter = typeof(Converter) };
    }

    private object Rebuild(string state) => Rebuilt.GetValue(state, text =>
        {
            string name = $"The serialized {type.Name}";
            using var document = JsonFile.Parse(text, name);
            return read(new JsonItem(document.RootElement, name), Work.Silent);
        });

    private sealed class Converter : PSTypeConverter
    {
        public override bool CanConvertFrom(PSObject sourceValue, Type destinationType) =>
            sourceValue?.BaseObject is string || Find(sourceValue, destinationType) is not null;

        public override object ConvertFrom(
            PSObject sourceValue,
            Type destinationType,
            IFormatProvider formatProvider,
            bool ignoreCase
        ) =>
            Find(sourceValue, destinationType)?.Rebuild(State(sourceValue)!)
            ?? throw new InvalidCastException(
                $"This takes an object, not a name or a path. Get one from "
                    + $"{PortableTypes.All.First(portable => destinationType.IsAssignableFrom(portable.Type)).Source}."
            );

        public override bool CanConvertFrom(object sourceValue, Type destinationType) => false;

        public override object ConvertFrom(
            object sourceValue,
            Type destinationType,
            IFormatProvider formatProvider,
            bool ignoreCase
        ) => throw new NotSupportedException();

        public override bool CanConvertTo(object sourceValue, Type destinationType) => false;

        public override object ConvertTo(
            object sourceValue,
            Type destinationType,
            IFormatProvider formatProvider,
            bool ignoreCase
        ) => throw new NotSupportedException();

        private static string? State(PSObject source) =>
            Values.Unwrap(source.Properties[StateProperty]?.Value) as string;

        private static PortableType? Find(PSObject? source, Type destination) =>
            PortableTypes.All.FirstOrDefault(portable =>
                destination.IsAssignableFrom(portable.Type)
                && source?.TypeNames.Contains(portable.DeserializedName) == true
                && State(source) is not null
            );
    }
}

using System.Runtime.CompilerServices;

namespace QFidelity.Cmdlets;

/// <summary>
/// What a portable object carries besides its properties: its type's name and its stored JSON.
/// </summary>
/// <remarks>
/// The state is a member of the object itself, because type data is not enough: an SSH session serializes with a fresh
/// table of PowerShell's built-in types, and never sees ours. For the same reason objects come back from one as bags of
/// properties. There a member set stays out of Export-Csv and ConvertTo-Json, as a hidden property would not.
/// </remarks>
/// <param name="TypeName">The full name of the type that wrote it.</param>
/// <param name="Json">The object in its stored format.</param>
internal sealed record PortableState(string TypeName, string Json)
{
    public const string MemberName = "QFidelityState";

    /// <summary>What PowerShell puts before the type names of an object that it could not rebuild.</summary>
    public const string DeserializedPrefix = "Deserialized.";

    private static readonly ConditionalWeakTable<object, object> Attached = [];

    /// <summary>Gives a portable object its state, which is written out only if the object is serialized.</summary>
    public static void AttachTo(object? value)
    {
        if (value is null || PortableTypes.Of(value) is not { } portable || !Attached.TryAdd(value, value))
            return;

        PSMemberInfo[] members =
        [
            new PSNoteProperty(nameof(TypeName), portable.Type.FullName),
            new PSCodeProperty(nameof(Json), typeof(PortableState).GetMethod(nameof(GetJson))),
        ];

        // Validation would refuse to shadow the property of this name in the type data.
        PSObject.AsPSObject(value).Members.Add(new PSMemberSet(MemberName, members), preValidated: true);
    }

    /// <summary>The getter that the serializer calls.</summary>
    public static string GetJson(PSObject instance) =>
        PortableTypes.Of(instance.BaseObject)!.Write(instance.BaseObject).ToJsonString();

    /// <summary>The state that a serialized object arrived with, if any.</summary>
    public static PortableState? Of(PSObject? arrived) =>
        arrived?.Members[MemberName] switch
        {
            PSMemberSet set => From(Text(set.Members[nameof(TypeName)]), Text(set.Members[nameof(Json)])),

            // The type data's property holds the JSON alone. Files of release 0.1 have this form.
            PSPropertyInfo property => From(DeserializedTypeName(arrived), Text(property)),
            _ => null,
        };

    private static PortableState? From(string? typeName, string? json) =>
        typeName is null || json is null ? null : new PortableState(typeName, json);

    private static string? Text(PSMemberInfo? member) => Values.Unwrap(member?.Value) as string;

    private static string? DeserializedTypeName(PSObject arrived) =>
        PortableTypes
            .All.Select(portable => portable.Type.FullName)
            .FirstOrDefault(name => arrived.TypeNames.Contains(DeserializedPrefix + name));
}

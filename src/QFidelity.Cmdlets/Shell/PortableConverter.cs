namespace QFidelity.Cmdlets;

/// <summary>
/// Rebuilds a portable object from its state: on arrival if PowerShell consults our type data there, and otherwise when
/// it is bound or a method is called. A name or a path, given in an object's place, is told where to get the object.
/// </summary>
internal sealed class PortableConverter : PSTypeConverter
{
    public override bool CanConvertFrom(PSObject sourceValue, Type destinationType)
    {
        // An object that lay too deep for the serializer arrives as text, but still has its state.
        if (PortableState.Of(sourceValue) is { } state)
            return Find(state, destinationType) is not null;
        return sourceValue?.BaseObject is string;
    }

    public override object ConvertFrom(
        PSObject sourceValue,
        Type destinationType,
        IFormatProvider formatProvider,
        bool ignoreCase
    )
    {
        if (PortableState.Of(sourceValue) is { } state && Find(state, destinationType) is { } portable)
            return portable.Rebuild(state.Json);

        string source = PortableTypes.All.First(wanted => destinationType.IsAssignableFrom(wanted.Type)).Source;
        throw new InvalidCastException($"This takes an object, not a name or a path. Get one from {source}.");
    }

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

    private static PortableType? Find(PortableState state, Type destination) =>
        PortableTypes.All.FirstOrDefault(portable =>
            portable.Type.FullName == state.TypeName && destination.IsAssignableFrom(portable.Type)
        );
}

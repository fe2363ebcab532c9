namespace QFidelity.Experiments;

/// <summary>What tells one experiment from another. Shots with equal keys repeat the same experiment.</summary>
/// <param name="Preparation">What goes in.</param>
/// <param name="Readout">How the qubits that come out are read. Null unless the target keeps its state.</param>
internal readonly record struct SettingKey(Preparation Preparation, Readout? Readout = null) : IComparable<SettingKey>
{
    public static implicit operator SettingKey(Preparation preparation) => new(preparation);

    /// <summary>The inverse of <see cref="ToString"/>.</summary>
    public static SettingKey Parse(string text)
    {
        int space = text.IndexOf(' ', StringComparison.Ordinal);
        return space < 0
            ? new SettingKey(Preparation.Parse(text))
            : new SettingKey(Preparation.Parse(text[..space]), Readout.Parse(text[space..]));
    }

    public int CompareTo(SettingKey other)
    {
        int byPreparation = Preparation.CompareTo(other.Preparation);
        return byPreparation != 0 ? byPreparation : Comparer<Readout>.Default.Compare(Readout, other.Readout);
    }

    /// <summary>The preparation, then a space and the readout if there is one: X+Z- XZ.</summary>
    public override string ToString() => Readout is null ? Preparation.ToString() : $"{Preparation} {Readout}";
}

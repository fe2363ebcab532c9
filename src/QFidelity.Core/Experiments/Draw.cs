namespace QFidelity.Experiments;

/// <summary>A setting that was chosen at random, and how many independent draws chose it.</summary>
internal readonly record struct Draw(SettingKey Key, long Count)
{
    /// <summary>Draws eigenstates of a Pauli string, with uniform signs. A qubit under I takes the Z axis.</summary>
    public static IEnumerable<Draw> Eigenstates(PauliString pauli, long draws, SeededRandom random)
    {
        PauliString axes = pauli.FilledWithZ();
        return Sampling
            .UniformBits(axes.Qubits, draws, random)
            .Select(signs => new Draw(Preparation.Product(axes, new BitString(signs.Bits, axes.Qubits)), signs.Count));
    }

    /// <summary>Adds up the draws of equal settings, keeping the order in which they first appear.</summary>
    public static List<Draw> Merge(IEnumerable<Draw> draws, Work work)
    {
        var totals = Totals.Of(draws, draw => draw.Key, draw => draw.Count, work);
        return [.. totals.Select(total => new Draw(total.Key, total.Value))];
    }
}

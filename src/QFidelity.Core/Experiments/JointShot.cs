namespace QFidelity.Experiments;

/// <summary>
/// A shot of a measurement that keeps the state, seen as one readout of its inputs and then its outputs. Preparing an
/// input is like reading its partner in a Bell pair, which gives the same sign along X and Z and the other along Y.
/// </summary>
internal static class JointShot
{
    /// <summary>The axes of the inputs, then those of the outputs.</summary>
    public static PauliString Axes(SettingKey key)
    {
        PauliString prepared = key.Preparation.Axes;
        PauliString read = key.Readout!.Axes;
        var axes = new PauliString(prepared.Qubits + read.Qubits);
        Concatenate(prepared.X, prepared.Qubits, read.X, axes.X);
        Concatenate(prepared.Z, prepared.Qubits, read.Z, axes.Z);
        return axes;
    }

    /// <summary>A 1 for each of those qubits that read −1.</summary>
    public static BitString Signs(Preparation preparation, BitString final)
    {
        ulong[] partners = [.. preparation.Signs.Words];
        for (int word = 0; word < partners.Length; word++)
            partners[word] ^= preparation.Axes.X[word] & preparation.Axes.Z[word];

        int qubits = preparation.Qubits + final.Length;
        ulong[] signs = Bits.Zeros(qubits);
        Concatenate(partners, preparation.Qubits, final.Words, signs);
        return new BitString(signs, qubits);
    }

    /// <summary>Draws settings on these joint axes, with uniform signs on the inputs.</summary>
    public static IEnumerable<Draw> Draws(PauliString axes, int inputs, long draws, SeededRandom random)
    {
        var readout = new Readout(Slice(axes, inputs, axes.Qubits - inputs));
        return Draw.Eigenstates(Slice(axes, 0, inputs), draws, random)
            .Select(draw => draw with { Key = draw.Key with { Readout = readout } });
    }

    /// <summary>Every setting on these joint axes, each with so many draws.</summary>
    public static IEnumerable<Draw> EverySign(PauliString axes, int inputs, long draws)
    {
        PauliString prepared = Slice(axes, 0, inputs);
        var readout = new Readout(Slice(axes, inputs, axes.Qubits - inputs));
        return from signs in Enumerable.Range(0, 1 << inputs)
            let preparation = Preparation.Product(prepared, BitString.FromNumber(signs, inputs))
            select new Draw(new SettingKey(preparation, readout), draws);
    }

    /// <summary>The letters on a run of qubits, without the sign.</summary>
    public static PauliString Slice(PauliString whole, int first, int qubits)
    {
        var part = new PauliString(qubits);
        for (int word = 0; word < part.X.Length; word++)
        {
            ulong inUse = ulong.MaxValue >> Math.Max(0, 64 * (word + 1) - qubits);
            part.X[word] = WordAt(whole.X, first + 64 * word) & inUse;
            part.Z[word] = WordAt(whole.Z, first + 64 * word) & inUse;
        }

        return part;
    }

    private static ulong WordAt(ulong[] bits, int first)
    {
        (int word, int shift) = Math.DivRem(first, 64);
        ulong high = shift > 0 && word + 1 < bits.Length ? bits[word + 1] << (64 - shift) : 0;
        return bits[word] >> shift | high;
    }

    private static void Concatenate(ulong[] head, int headLength, ulong[] tail, ulong[] whole)
    {
        head.CopyTo(whole, 0);
        (int first, int shift) = Math.DivRem(headLength, 64);
        for (int word = 0; word < tail.Length; word++)
        {
            whole[first + word] |= tail[word] << shift;
            if (shift > 0 && first + word + 1 < whole.Length)
                whole[first + word + 1] |= tail[word] >> (64 - shift);
        }
    }
}

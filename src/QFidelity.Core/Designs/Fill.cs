namespace QFidelity.Designs;

/// <summary>
/// The axes that a setting gives the qubits on which a drawn flow has I. They do not matter to that flow, so they are
/// chosen to make as many of the target's checks readable as they can.
/// </summary>
/// <param name="axes">A string without I.</param>
internal sealed class Fill(PauliString axes)
{
    /// <summary>A CSS code needs two. Each one more costs time, and dilutes the others.</summary>
    private const int MostFills = 3;

    public PauliString Axes => axes;

    /// <summary>
    /// One fill for each family of checks that can be read together: all X and all Z, for a surface code.
    /// </summary>
    public static Fill[] For(FlowGroup group)
    {
        var onInputs = group.Checks.OfType<ParityCheck>().Select(check => check.Pauli);
        var onOutputs = group
            .Generators.Where(flow => JointShot.Slice(flow.Pauli, 0, group.Inputs).IsIdentity)
            .Select(flow => JointShot.Slice(flow.Pauli, group.Inputs, group.Outputs));
        string[] inputs = Families(onInputs, group.Inputs);
        string[] outputs = Families(onOutputs, group.Outputs);
        return
        [
            .. Enumerable
                .Range(0, Math.Max(inputs.Length, outputs.Length))
                .Select(at => new Fill(
                    PauliString.FromLetters(inputs[at % inputs.Length] + outputs[at % outputs.Length])
                )),
        ];
    }

    /// <summary>The positive string that has these axes wherever a string has I.</summary>
    public PauliString Filled(PauliString pauli)
    {
        var filled = new PauliString(pauli.Qubits);
        for (int word = 0; word < filled.X.Length; word++)
        {
            ulong empty = ~(pauli.X[word] | pauli.Z[word]);
            filled.X[word] = pauli.X[word] | (empty & axes.X[word]);
            filled.Z[word] = pauli.Z[word] | (empty & axes.Z[word]);
        }

        return filled;
    }

    /// <summary>
    /// A string with each qubit's letters cycled, X → Y → Z → X, until its axis here is Z. That changes no sign and no
    /// product, so the work can be done as if the fill were all Z.
    /// </summary>
    public PauliString Cycled(PauliString pauli)
    {
        var cycled = new PauliString(pauli.Qubits) { Negative = pauli.Negative };
        for (int word = 0; word < cycled.X.Length; word++)
        {
            ulong underX = axes.X[word] & ~axes.Z[word];
            ulong underY = axes.X[word] & axes.Z[word];
            ulong underZ = ~axes.X[word];
            ulong x = pauli.X[word];
            ulong z = pauli.Z[word];
            cycled.X[word] = (underZ & x) | (underX & z) | (underY & (x ^ z));
            cycled.Z[word] = (underZ & z) | (underX & (x ^ z)) | (underY & x);
        }

        return cycled;
    }

    /// <summary>The same axes on the first qubits alone.</summary>
    public Fill OnFirst(int qubits) => new(JointShot.Slice(axes, 0, qubits));

    /// <summary>Puts each check into the first family whose letters it agrees with.</summary>
    private static string[] Families(IEnumerable<PauliString> checks, int qubits)
    {
        List<PauliString> families = [new PauliString(qubits)];
        foreach (PauliString check in checks)
        {
            int[] support = [.. Bits.Ones(check.Support)];
            PauliString? home = families.Find(family =>
                support.All(qubit => family[qubit] == 'I' || family[qubit] == check[qubit])
            );
            if (home is null && families.Count < MostFills)
                families.Add(home = new PauliString(qubits));
            foreach (int qubit in home is null ? [] : support)
                home![qubit] = check[qubit];
        }

        var first = new Fill(families[0].FilledWithZ());
        return [.. families.Select(family => first.Filled(family).Letters())];
    }
}

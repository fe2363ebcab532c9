using static QFidelity.Circuits.Instruction;

namespace QFidelity.Targets;

/// <summary>
/// What each outcome bit of a Clifford circuit reads on the inputs, found by carrying its Z back to the start. In the
/// tableau, each outcome bit is one more qubit after the wires, and a Z there stands for (−1)^bit.
/// </summary>
internal static class OutcomeChecks
{
    /// <returns>By outcome bit, as in <see cref="FlowGroup.Checks"/>.</returns>
    public static ParityCheck?[] Find(Wiring wiring, Work work)
    {
        int wires = wiring.Circuit.Qubits;
        int bits = wiring.Circuit.OutcomeBits;
        var tableau = new Tableau(wires + bits, bits);

        // A string with X or Y on a qubit that has just been measured or reset has the mean 0.
        ulong[] random = Bits.Zeros(bits);
        foreach (Instruction step in wiring.Circuit.Steps.Reverse())
        {
            work.Check();
            switch (step)
            {
                case Apply { Condition: Condition.Parity parity } apply:
                    FeedForward(tableau, apply, parity, firstWire: 0, firstBit: wires);
                    break;
                case Apply apply:
                    tableau.PullBack(apply.Gate, apply.Qubits);
                    break;
                case Measure measure:
                    Bits.Or(random, tableau.XColumn(measure.Qubit));
                    if (measure.Bit is int bit)
                        tableau.Multiply(
                            bit,
                            new PauliString(tableau.Qubits) { [measure.Qubit] = 'Z', [wires + bit] = 'Z' }
                        );
                    break;
                case Reset reset:
                    StartInZero(reset.Qubit);
                    break;
            }
        }

        foreach (int ancilla in wiring.Ancillas)
            StartInZero(ancilla);

        int[] bitColumns = [.. Enumerable.Range(wires, bits)];
        return [.. tableau.Rows(work).Select((row, bit) => Bits.Get(random, bit) ? null : AsCheck(row))];

        void StartInZero(int wire)
        {
            Bits.Or(random, tableau.XColumn(wire));
            tableau.Multiply([.. tableau.ZColumn(wire)], new PauliString(tableau.Qubits) { [wire] = 'Z' });
        }

        ParityCheck AsCheck(PauliString row)
        {
            work.Check();
            return new ParityCheck(row.Within(wiring.Inputs), Bits.Select(row.Z, bitColumns));
        }
    }

    /// <summary>
    /// Carries the rows through a Pauli gate that waits on a parity, in either direction: those that anticommute with
    /// it take on that parity.
    /// </summary>
    public static void FeedForward(Tableau tableau, Apply pauli, Condition.Parity parity, int firstWire, int firstBit)
    {
        var images = CliffordGate.Of(pauli.Gate)!.Images;
        int width = pauli.Qubits.Length;
        var applied = new PauliString(tableau.Qubits);
        for (int at = 0; at < width; at++)
        {
            // The gate holds an X on this qubit if it negates Z there, and a Z if it negates X.
            int indexOfZ = 1 << (width - 1 - at);
            Bits.Set(applied.X, firstWire + pauli.Qubits[at], images[indexOfZ].Negative);
            Bits.Set(applied.Z, firstWire + pauli.Qubits[at], images[indexOfZ << width].Negative);
        }

        var sign = new PauliString(tableau.Qubits) { Negative = !parity.IsOdd };
        foreach (int bit in parity.Bits)
            sign[firstBit + bit] = 'Z';
        tableau.Multiply(tableau.Anticommuting(applied), sign);
    }

    /// <summary>
    /// The string that each bit reads by itself, with the earlier bits that feed into it multiplied out.
    /// </summary>
    public static PauliString[] Generators(DynamicCircuit circuit, IReadOnlyList<ParityCheck> checks)
    {
        var generators = new PauliString[checks.Count];
        foreach (int bit in circuit.Steps.OfType<Measure>().Select(measure => measure.Bit).OfType<int>())
        {
            generators[bit] = checks[bit].Pauli.Clone();
            foreach (int earlier in Bits.Ones(checks[bit].OutcomeBits).Where(other => other != bit))
                generators[bit].MultiplyBy(generators[earlier]);
        }

        return generators;
    }
}

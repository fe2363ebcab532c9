namespace QFidelity.Circuits;

/// <summary>A circuit without ancillas that measures independent commuting generators, one outcome bit each.</summary>
internal static class CliffordSynthesis
{
    public static Circuit Measuring(int qubits, IReadOnlyList<PauliString> generators, Work work)
    {
        var tableau = new Tableau(qubits, generators);
        List<Operation> operations = [];
        List<int> measured = [];
        bool[] taken = new bool[qubits];
        for (int row = 0; row < generators.Count; row++)
        {
            work.Check();

            // Earlier generators are now Z on their own qubits, so this one holds no X there, and such a qubit is only
            // ever a control.
            PauliString pauli = tableau.Row(row);
            int[] flipping = [.. Bits.Ones(pauli.X)];
            int pivot = flipping.Length > 0 ? flipping[0] : Bits.Ones(pauli.Z).First(qubit => !taken[qubit]);
            foreach (int qubit in flipping.Where(qubit => pauli[qubit] == 'Y'))
                Add(Gates.Sdg, Gates.S, qubit);
            foreach (int qubit in flipping.Skip(1))
                Add(Gates.Cx, Gates.Cx, pivot, qubit);
            if (flipping.Length > 0)
                Add(Gates.H, Gates.H, pivot);

            foreach (int qubit in Bits.Ones(tableau.Row(row).Z).Where(qubit => qubit != pivot))
                Add(Gates.Cx, Gates.Cx, qubit, pivot);
            if (tableau.Row(row).Negative)
                Add(Gates.X, Gates.X, pivot);
            taken[pivot] = true;
            measured.Add(pivot);
            Circuit.CheckSize(qubits, operations.Count);
        }

        return new Circuit(qubits, operations, measured);

        void Add(Gate gate, Gate inverse, params int[] on)
        {
            operations.Add(new Operation(gate, on));
            tableau.PullBack(inverse, on);
        }
    }
}

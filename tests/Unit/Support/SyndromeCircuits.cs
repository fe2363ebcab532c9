namespace QFidelity.Tests.Support;

/// <summary>Targets that read each check through an ancilla of its own. The ancillas follow the data qubits.</summary>
internal static class SyndromeCircuits
{
    public static IReadOnlyList<string> FiveQubitCode { get; } = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"];

    /// <summary>One round of the rotated surface code: d² data qubits and d² − 1 ancillas.</summary>
    public static Pvm SurfaceCodeRound(int distance) => Of([.. SurfaceCode(distance)]);

    /// <summary>
    /// A checkerboard of plaquettes. Half plaquettes are X along the top and bottom, and Z along the sides.
    /// </summary>
    public static IEnumerable<string> SurfaceCode(int distance) =>
        from row in Enumerable.Range(0, distance + 1)
        from column in Enumerable.Range(0, distance + 1)
        let letter = (row + column) % 2 == 0 ? 'X' : 'Z'
        where (letter == 'X' ? column : row) % distance != 0
        select string.Concat(
            Enumerable
                .Range(0, distance * distance)
                .Select(qubit => row - qubit / distance is 0 or 1 && column - qubit % distance is 0 or 1 ? letter : 'I')
        );

    /// <summary>Commuting checks of I, X and Z, one after another. They may be dependent.</summary>
    public static Pvm Of(params IReadOnlyList<string> checks)
    {
        int data = checks[0].Length;
        List<Operation> operations = [];
        foreach (var (index, check) in checks.Index())
        {
            int ancilla = data + index;
            bool turned = check.Contains('X');
            Operation[] turn = turned ? [new(Gates.H, [ancilla])] : [];
            operations.AddRange([
                .. turn,
                .. check
                    .Index()
                    .Where(letter => letter.Item != 'I')
                    .Select(letter =>
                        turned
                            ? new Operation(letter.Item == 'X' ? Gates.Cx : Gates.Cz, [ancilla, letter.Index])
                            : new Operation(Gates.Cx, [letter.Index, ancilla])
                    ),
                .. turn,
            ]);
        }

        int[] ancillas = [.. Enumerable.Range(data, checks.Count)];
        return Catalogue.FromCircuit(
            "Syndrome",
            new Circuit(data + checks.Count, operations, ancillas),
            ancillas,
            Work.Silent
        );
    }
}

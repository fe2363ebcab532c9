namespace QFidelity.Formats.Stim;

/// <summary>The channels of Stim's noise instructions.</summary>
internal static class StimNoise
{
    /// <summary>Chances that were rounded may sum to this much above 1.</summary>
    private const double Rounding = 1e-7;

    private static readonly string[] OneQubit = ["X", "Y", "Z"];

    // IX, IY, IZ, XI and so on: the order of PAULI_CHANNEL_2's arguments.
    private static readonly string[] TwoQubits =
    [
        .. "IXYZ".SelectMany(first => "IXYZ".Select(second => $"{first}{second}")).Skip(1),
    ];

    /// <summary>
    /// The errors that a noise instruction on single qubits or on pairs chooses from. Null for any other.
    /// </summary>
    public static string[]? ErrorsOf(string name) =>
        name switch
        {
            "X_ERROR" or "Y_ERROR" or "Z_ERROR" => [name[..1]],
            "DEPOLARIZE1" or "PAULI_CHANNEL_1" => OneQubit,
            "DEPOLARIZE2" or "PAULI_CHANNEL_2" => TwoQubits,
            _ => null,
        };

    /// <param name="line">An instruction that <see cref="ErrorsOf"/> knows.</param>
    public static PauliChannel Channel(StimLine line)
    {
        string[] errors = ErrorsOf(line.Name)!;
        bool listsEachChance = line.Name.StartsWith("PAULI_CHANNEL", StringComparison.Ordinal);
        double[] chances = Chances(line, listsEachChance ? errors.Length : 1);
        return new PauliChannel(
            errors.Select(
                (letters, i) => new PauliError(letters, listsEachChance ? chances[i] : chances[0] / errors.Length)
            )
        );
    }

    /// <summary>
    /// An E and the ELSE_CORRELATED_ERROR lines after it. Each strikes with its chance if none before it has.
    /// </summary>
    /// <param name="chain">The lines.</param>
    /// <param name="qubits">Every qubit that they name.</param>
    public static PauliChannel Correlated(IEnumerable<StimLine> chain, int[] qubits)
    {
        Dictionary<int, int> placeOf = Enumerable.Range(0, qubits.Length).ToDictionary(place => qubits[place]);
        List<PauliError> errors = [];
        double noneYet = 1;
        foreach (StimLine line in chain)
        {
            char[] letters = [.. Enumerable.Repeat('I', qubits.Length)];
            foreach (StimTarget factor in line.Targets.Where(target => target.Kind == StimTargetKind.Pauli))
                letters[placeOf[factor.Value]] = Product(letters[placeOf[factor.Value]], factor.Letter);

            double chance = Chances(line, 1)[0];
            errors.Add(new PauliError(new string(letters), noneYet * chance));
            noneYet *= 1 - chance;
        }

        return new PauliChannel(errors);
    }

    /// <summary>The line's arguments, which must be this many chances of events that exclude each other.</summary>
    public static double[] Chances(StimLine line, int count)
    {
        if (line.Arguments.Length != count)
            throw line.Invalid(
                Invariant($"{line.Name} takes {count} chance(s) in brackets, and is given {line.Arguments.Length}.")
            );
        if (!Array.TrueForAll(line.Arguments, chance => chance is >= 0 and <= 1) || line.Arguments.Sum() > 1 + Rounding)
            throw line.Invalid($"The chances of {line.Name} must lie between 0 and 1, and so must their sum.");
        return line.Arguments;
    }

    // Up to a phase, Pauli letters multiply as two bits add.
    private static char Product(char first, char second) => "IXZY"["IXZY".IndexOf(first) ^ "IXZY".IndexOf(second)];
}

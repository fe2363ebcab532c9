namespace QFidelity.Estimation.Checks;

/// <summary>One of the mistakes that people make in labelling counts, as the way to undo it.</summary>
/// <param name="Description">Ends the sentence "The counts fit the target far better if".</param>
/// <param name="Advice">What to check, as a sentence.</param>
internal sealed record Rearrangement(string Description, string Advice)
{
    private const int LargestShift = 2;

    private const string OrderAdvice =
        "Check that the results are in the plan's running order, and that none is missing.";

    public static Rearrangement None { get; } = new("nothing is changed", "");

    public static Rearrangement ReversedOutcomes { get; } =
        new("every outcome is read from its other end", "Qubit 0 must be leftmost; check -BitOrder.")
        {
            Read = outcome => outcome.Reversed(),
        };

    /// <summary>What was really prepared for the shots of a row.</summary>
    public Func<FitRow, IReadOnlyList<Source>> Sources { get; private init; } = row => [new Source(row.Preparation)];

    /// <summary>What an outcome really was.</summary>
    public Func<Outcome, Outcome> Read { get; private init; } = outcome => outcome;

    /// <summary>Mistakes in how outcomes and product preparations are written, the commonest first.</summary>
    public static IEnumerable<Rearrangement> OfSpelling(int qubits, int outcomeBits)
    {
        int[] all = [.. Enumerable.Range(0, qubits)];
        int[] backwards = [.. Enumerable.Reverse(all)];
        const string Leftmost = "Qubit 0 must be leftmost in a preparation, as in an outcome.";
        if (outcomeBits > 1)
            yield return ReversedOutcomes;
        if (qubits > 1)
        {
            var reversed = new Rearrangement("the qubit order of every preparation is reversed", Leftmost)
            {
                Sources = row => [new Source(row.Preparation.Select(backwards))],
            };
            yield return reversed;
            yield return reversed with
            {
                Description = "the qubit order of every preparation and every outcome is reversed",
                Read = ReversedOutcomes.Read,
            };
        }

        const string SignOfY = "Check the sign of Y: Y+ and R stand for |0> + i|1>.";
        yield return Flipped('Y', all, "Y+ and Y- (R and L) are exchanged", SignOfY);
        foreach (int qubit in qubits is > 1 and <= Limits.UnplannedQubits ? all : [])
            yield return Flipped(
                'Y',
                [qubit],
                Invariant($"Y+ and Y- (R and L) are exchanged on qubit {qubit}"),
                SignOfY
            );
        yield return Flipped('X', all, "X+ and X- (D and A) are exchanged", "X+ and D stand for |0> + |1>.");
        yield return Flipped('Z', all, "Z+ and Z- (H and V) are exchanged", "Z+ and H stand for |0>.");
    }

    /// <summary>Mistakes in matching a list of results to a plan's settings.</summary>
    public static IEnumerable<Rearrangement> OfOrder(IReadOnlyList<Setting> settings)
    {
        int count = settings.Count;
        var places = Enumerable.Range(0, count).ToLookup(place => settings[place].Key.Preparation);
        for (int step = 1; step <= Math.Min(LargestShift, count / 2); step++)
        {
            int shift = step;
            string distance = shift == 1 ? "one place" : Invariant($"{shift} places");
            yield return Reordered($"the results are shifted: each belongs to the setting {distance} later", place =>
                (place + shift) % count
            );
            yield return Reordered($"the results are shifted: each belongs to the setting {distance} earlier", place =>
                (place + count - shift) % count
            );
        }

        int[] fromOne = SortedAsText(count, first: 1);
        int[] fromZero = SortedAsText(count, first: 0);
        yield return Reordered("the results were sorted as text (1, 10, 11, 2 and so on)", place => fromOne[place]);
        yield return Reordered("the results were sorted as text (0, 1, 10, 11, 2 and so on)", place => fromZero[place]);
        yield return Reordered("the results are in reverse order", place => count - 1 - place);

        Rearrangement Reordered(string description, Func<int, int> trueSetting) =>
            new(description, OrderAdvice) { Sources = row => Mixture(row, trueSetting) };

        // A row may hold the added results of several places in the plan.
        Source[] Mixture(FitRow row, Func<int, int> trueSetting)
        {
            var inRow = places[row.Preparation].Where(place => row.Pass is null || settings[place].Pass == row.Pass);
            Setting[] real = [.. inRow.Select(place => settings[trueSetting(place)])];
            double shots = real.Sum(setting => (double)setting.Shots);
            return Array.ConvertAll(real, setting => new Source(setting.Key.Preparation, setting.Shots / shots));
        }
    }

    private static int[] SortedAsText(int count, int first) =>
        [.. Enumerable.Range(0, count).OrderBy(place => Invariant($"{first + place}"), StringComparer.Ordinal)];

    private static Rearrangement Flipped(char axis, int[] qubits, string description, string advice)
    {
        return new Rearrangement(description, advice) { Sources = row => [new Source(Flip(row.Preparation))] };

        Preparation Flip(Preparation label)
        {
            ulong[] signs = [.. label.Signs.Words];
            foreach (int qubit in qubits.Where(qubit => label.Axes[qubit] == axis))
                Bits.Flip(signs, qubit);
            return Preparation.Product(label.Axes, new BitString(signs, label.Qubits));
        }
    }
}

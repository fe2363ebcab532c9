namespace QFidelity.Diagnosis;

/// <summary>
/// How often each outcome bit that measures a Pauli string is wrong, among the shots that prepared an eigenstate of
/// that string. The cause may lie with the check's gates, its readout, or the data qubits that it reads.
/// </summary>
internal static class CheckRates
{
    private const int SpelledLetters = 12;

    public static CheckError[] Find(Evidence evidence, QubitNumbers numbers, Work work)
    {
        Check[] checks =
        [
            .. ChecksOf(evidence.Target).Where(check => check.Qubits.Length > 0).OrderBy(check => check.Bit),
        ];
        SettingKey[] keys = [.. evidence.Counts.Keys.Where(key => !key.Preparation.IsOwnState)];
        var rows = new CheckError[checks.Length];
        work.InParallel(checks.Length, "Counting each check's errors", at =>
            rows[at] = Rate(checks[at], keys, evidence.Counts, numbers)
        );
        return rows;
    }

    private static CheckError Rate(Check check, SettingKey[] keys, CountSet counts, QubitNumbers numbers)
    {
        long shots = 0;
        long wrong = 0;
        foreach (SettingKey key in keys.Where(key => check.IsTestedBy(key.Preparation)))
        {
            foreach (OutcomeCount count in counts.Of(key).Where(count => !count.Outcome.IsLost))
            {
                shots += count.Shots;
                wrong += check.Passes(key.Preparation, count.Outcome) ? 0 : count.Shots;
            }
        }

        // The standard error is that of Agresti and Coull, so that shots with no error do not claim certainty.
        double smoothed = (wrong + 2.0) / (shots + 4.0);
        var figure = new Figure((double)wrong / shots, Math.Sqrt(smoothed * (1 - smoothed) / (shots + 4.0)));
        return new CheckError(CheckError.OfCheck, numbers.Read[check.Bit], shots > 0 ? figure : null, shots)
        {
            Bit = check.Bit,
            Pauli = check.Spelled(numbers),
        };
    }

    private static IEnumerable<Check> ChecksOf(Pvm target)
    {
        if (target.Instrument is { } instrument)
        {
            return from part in instrument.Parts
                from check in ((part.Form as FlowGroup)?.Checks ?? []).Indexed()
                where check.Item is not null
                select Check.Of(check.Item.Pauli, check.Index, Bits.Ones(check.Item.OutcomeBits), part.Place);
        }

        return from part in target.Parts
            from generator in ((part.Block as StabilizerBlock)?.Generators ?? []).Indexed()
            select Check.Of(
                generator.Item,
                generator.Index,
                [generator.Index],
                new Placement(part.Qubits, [], part.Bits)
            );
    }

    /// <summary>A check, by the few qubits and bits of the whole target that it involves.</summary>
    private sealed record Check(int Bit, int[] Qubits, char[] Letters, bool Negative, int[] ParityBits)
    {
        public static Check Of(PauliString pauli, int bit, IEnumerable<int> parityBits, Placement place)
        {
            int[] support = [.. Bits.Ones(pauli.Support)];
            return new Check(
                place.Bits[bit],
                Array.ConvertAll(support, qubit => place.Inputs[qubit]),
                Array.ConvertAll(support, qubit => pauli[qubit]),
                pauli.Negative,
                [.. parityBits.Select(own => place.Bits[own])]
            );
        }

        public bool IsTestedBy(Preparation preparation)
        {
            for (int at = 0; at < Qubits.Length; at++)
            {
                if (preparation.Axes[Qubits[at]] != Letters[at])
                    return false;
            }

            return true;
        }

        public bool Passes(Preparation preparation, Outcome outcome)
        {
            int minuses = Qubits.Count(qubit => preparation.Signs[qubit]) + ParityBits.Count(bit => outcome.Bits[bit]);
            return int.IsOddInteger(minuses) == Negative;
        }

        public string Spelled(QubitNumbers numbers)
        {
            var letters = Letters.Zip(Qubits, (letter, qubit) => Invariant($"{letter}{numbers.Inputs[qubit]}"));
            string rest =
                Qubits.Length > SpelledLetters ? Invariant($" and {Qubits.Length - SpelledLetters} more") : "";
            return (Negative ? "-" : "") + string.Join(' ', letters.Take(SpelledLetters)) + rest;
        }
    }
}

namespace QFidelity.Formats.Results;

/// <summary>Compares what results say of their shots and qubits with the plan, and with each other.</summary>
internal sealed class ResultChecks(List<MatchedResult> answers, CountReading reading)
{
    public void Run()
    {
        answers.ForEach(CompareStatedShots);
        CompareQubits();
        if (answers.Exists(answer => answer.Result.Label is { Plan: null, Preparation: null }))
            ComparePlannedShots();
    }

    private void CompareStatedShots(MatchedResult answer)
    {
        (CircuitResult result, CircuitCounts circuit) = answer;
        if (result.StatedShots is { } stated && circuit.Shots > 0 && stated != circuit.Shots)
            reading.WarnOnce(
                "shots",
                Invariant(
                    $"{result.Where}: the result states {stated} shots but holds {circuit.Shots}. "
                        + $"Those that it holds are used."
                )
            );
    }

    private void CompareQubits()
    {
        List<CircuitResult> known =
        [
            .. answers.Select(answer => answer.Result).Where(result => result.Qubits is not null),
        ];
        if (known.Find(result => result.Qubits != known[0].Qubits) is { } other)
        {
            reading.WarnOnce(
                "layouts",
                $"{other.Where}: this circuit read the qubits {Excerpt.Of(other.Qubits)} and the first read "
                    + $"{Excerpt.Of(known[0].Qubits)}. The estimate holds only if every setting meets the same "
                    + $"measurement: run them all on one layout."
            );
        }
    }

    /// <summary>
    /// A position or a bare number could belong to any plan, but a plan's settings often differ in shots.
    /// </summary>
    private void ComparePlannedShots()
    {
        List<MatchedResult> matched = answers.FindAll(answer => PlannedShots(answer) is not null);
        MatchedResult? fewer = matched.Find(answer => answer.Circuit.Shots < PlannedShots(answer));
        MatchedResult? more = matched.Find(answer => answer.Circuit.Shots > PlannedShots(answer));
        IEnumerable<long> taken = matched.Select(answer => answer.Circuit.Shots);
        if (fewer is null || more is null || taken.Distinct().Count() == 1)
            return;

        string example = Invariant(
            $"{more.Result.Where}: this result holds {more.Circuit.Shots} shots and "
                + $"{reading.Name(more.Circuit.Setting!.Value)} asks for {PlannedShots(more)}"
        );
        if (taken.Order().SequenceEqual(matched.Select(answer => PlannedShots(answer)!.Value).Order()))
        {
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"{example}. The results have the plan's shots in another order, so they are out of order or "
                    + $"belong to another plan. Put them in running order, or save each under its circuit's name."
            );
        }

        reading.WarnOnce(
            "planned",
            $"{example}, while others hold too few. Nothing in them names the plan: "
                + $"check that they are of this plan, in running order."
        );
    }

    private long? PlannedShots(MatchedResult answer) =>
        answer.Circuit.Setting is { } place ? reading.Options.Settings![place].Shots : null;
}

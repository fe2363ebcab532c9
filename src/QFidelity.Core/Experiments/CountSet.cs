using System.Runtime.InteropServices;

namespace QFidelity.Experiments;

/// <summary>Counts by setting and outcome, in memory that follows the distinct rows.</summary>
internal sealed class CountSet
{
    private static readonly Dictionary<Outcome, long> None = [];

    private readonly Dictionary<SettingKey, Dictionary<Outcome, long>> _counts = [];
    private readonly SortedDictionary<int, CountSet> _passes = [];
    private int _rows;

    public long Shots { get; private set; }

    /// <summary>Whether any shot was lost.</summary>
    public bool HasLost { get; private set; }

    /// <summary>What the rows that were added said besides their shots.</summary>
    public RowNotes Notes => field ??= new RowNotes();

    /// <summary>The settings with at least one shot, in the order they came.</summary>
    public IReadOnlyCollection<SettingKey> Keys => _counts.Keys;

    /// <summary>For counts that say which pass of a plan gave them, the same counts pass by pass.</summary>
    public IReadOnlyDictionary<int, CountSet> Passes => _passes;

    /// <summary>A row for each setting and outcome, and for each pass if every shot has one.</summary>
    public IEnumerable<CountRow> Rows =>
        _passes.Count > 0 && _passes.Values.Sum(pass => pass.Shots) == Shots
            ? _passes.SelectMany(pass => pass.Value.Rows.Select(row => row with { Pass = pass.Key }))
            : Keys.SelectMany(key => Of(key).Select(count => CountRow.Of(key, count)));

    /// <summary>A setting's shots by outcome; empty if it has none.</summary>
    public IReadOnlyDictionary<Outcome, long> this[SettingKey key] => _counts.GetValueOrDefault(key) ?? None;

    /// <summary>A setting's counts, in the order they came.</summary>
    public IEnumerable<OutcomeCount> Of(SettingKey key) =>
        this[key].Select(count => new OutcomeCount(count.Key, count.Value));

    /// <summary>
    /// The same in one order, so that the order of the rows does not show even in a sum's last digit.
    /// </summary>
    public IEnumerable<OutcomeCount> Sorted(SettingKey key) => Of(key).OrderBy(count => count.Outcome);

    public long ShotsOf(SettingKey key) => this[key].Values.Sum();

    /// <summary>A setting's shots that were not lost.</summary>
    public long EventsOf(SettingKey key) => ShotsOf(key) - this[key].GetValueOrDefault(Outcome.Lost);

    public void Add(SettingKey key, Outcome outcome, long shots, int? pass = null)
    {
        if (shots == 0)
            return;
        if (pass is int number)
            Pass(number).Add(key, outcome, shots);

        Shots = CountValue.Add(Shots, shots);
        HasLost |= outcome.IsLost;
        var outcomes = CollectionsMarshal.GetValueRefOrAddDefault(_counts, key, out _) ??= [];
        CollectionsMarshal.GetValueRefOrAddDefault(outcomes, outcome, out bool known) += shots;
        if (!known)
            Limits.Check(++_rows, Limits.CountRows, "The distinct rows of counts", "Estimate from fewer.");
    }

    public void Add(SettingKey key, IEnumerable<OutcomeCount> counts, int? pass = null)
    {
        foreach (OutcomeCount count in counts)
            Add(key, count.Outcome, count.Shots, pass);
    }

    public void Add(CountSet other)
    {
        foreach (SettingKey key in other.Keys)
            Add(key, other.Of(key));
    }

    /// <summary>Adds rows in canonical form.</summary>
    public void Add(IEnumerable<CountRow> rows)
    {
        foreach (CountRow row in rows)
        {
            SettingKey key = row.ParseKey();
            Outcome outcome = row.ParseOutcome();
            Notes.Add(key, outcome, row);
            Add(key, outcome, row.Shots, row.Pass);
        }
    }

    /// <summary>The counts of some of the settings. If that is all of them, this very set.</summary>
    public CountSet Where(Func<SettingKey, bool> isKept)
    {
        if (Keys.All(isKept))
            return this;

        var kept = new CountSet();
        foreach (SettingKey key in Keys.Where(isKept))
            kept.Add(key, Of(key));
        foreach (var (number, pass) in _passes)
            kept._passes[number] = pass.Where(isKept);
        return kept;
    }

    /// <summary>The shots that were not lost. If that is all of them, this very set.</summary>
    public CountSet WithoutLost()
    {
        if (!HasLost)
            return this;

        var events = new CountSet();
        foreach (SettingKey key in Keys)
            events.Add(key, Of(key).Where(count => !count.Outcome.IsLost));
        foreach (var (number, pass) in _passes)
            events._passes[number] = pass.WithoutLost();
        return events;
    }

    /// <summary>The same counts with every outcome read from its other end.</summary>
    public CountSet Reversed() => Mapped((_, outcome) => outcome.Reversed());

    /// <summary>
    /// The counts summed over any readout of the state that was left. If there is none, this very set.
    /// </summary>
    public CountSet OutcomesOnly()
    {
        if (Keys.All(key => key.Readout is null))
            return this;

        var summed = new CountSet();
        foreach (SettingKey key in Keys)
            summed.Add(
                key.Preparation,
                Of(key).Select(count => count with { Outcome = count.Outcome with { Final = default } })
            );
        return summed;
    }

    /// <summary>The same shots under other outcomes.</summary>
    public CountSet Mapped(Func<SettingKey, Outcome, Outcome> outcomeFor)
    {
        var mapped = new CountSet();
        foreach (SettingKey key in Keys)
            mapped.Add(key, Of(key).Select(count => count with { Outcome = outcomeFor(key, count.Outcome) }));
        foreach (var (number, pass) in _passes)
            mapped._passes[number] = pass.Mapped(outcomeFor);
        return mapped;
    }

    private CountSet Pass(int number) => _passes.GetValueOrDefault(number) ?? (_passes[number] = new CountSet());
}

using System.Runtime.InteropServices;

namespace QFidelity.Formats.Results;

/// <summary>What a reader works with: the file in hand, and the results of the whole import so far.</summary>
internal sealed class ResultReading(CountReading counts)
{
    private int _rows;

    public CountOptions Options => counts.Options;

    public CancellationToken Cancellation => counts.Cancellation;

    public ResultDocument Document { get; set; } = null!;

    public List<CircuitResult> Results { get; } = [];

    /// <summary>Whether some bare key has a digit above 1, which shows that none of them is a bit string.</summary>
    public bool HasDecimalKeys { get; set; }

    public void WarnOnce(string kind, string message) => counts.WarnOnce(kind, message);

    public CircuitResult Start(JsonItem place, ResultLabel? label = null)
    {
        counts.Cancellation.ThrowIfCancellationRequested();
        if (Results.Count == Limits.Settings)
            Limits.Check(Results.Count + 1, Limits.Settings, "The results", "Check that these are the right files.");
        Results.Add(new CircuitResult(place) { Label = label ?? ResultLabel.None });
        return Results[^1];
    }

    public void Add(CircuitResult result, string key, long count)
    {
        counts.Cancellation.ThrowIfCancellationRequested();
        ref long total = ref CollectionsMarshal.GetValueRefOrAddDefault(result.Counts, key, out bool isKnown);
        total = CountValue.Add(total, count);
        if (!isKnown && ++_rows > Limits.CountRows)
            Limits.Check(_rows, Limits.CountRows, "The distinct rows of counts", "Use fewer settings or shots.");
    }

    /// <summary>Adds a dictionary from key to count.</summary>
    public void AddCounts(CircuitResult result, JsonItem dictionary)
    {
        foreach ((string key, JsonItem count) in dictionary.Members())
            Add(result, key, count.Count());
    }

    /// <summary>Adds a list with an item for each shot.</summary>
    public void AddShots(CircuitResult result, JsonItem list, Func<JsonItem, string> keyOf)
    {
        foreach (string key in Document.Shots(list, keyOf))
            Add(result, key, 1);
    }

    /// <summary>Puts a label on the run of results that <paramref name="read"/> adds, and returns them.</summary>
    public List<CircuitResult> Labelled(ResultLabel label, Action read)
    {
        int first = Results.Count;
        read();
        List<CircuitResult> added = Results[first..];
        for (int row = 0; row < added.Count && label != ResultLabel.None; row++)
            added[row].Label = added[row].Label.And(label.ForRow(row), added[row].Where);
        return added;
    }
}

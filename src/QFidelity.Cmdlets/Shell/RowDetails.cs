namespace QFidelity.Cmdlets;

/// <summary>
/// A row of counts has three properties. Those that only some counts have are added to the rows of such counts, and to
/// all of them alike, so that a table or a CSV file has a column exactly where it is used.
/// </summary>
internal static class RowDetails
{
    private static readonly Detail[] All =
    [
        new(nameof(CountRow.Readout), row => row.Readout),
        new(nameof(CountRow.Final), row => row.Final),
        new(nameof(CountRow.Exposure), row => row.Exposure),
        new(nameof(CountRow.Pass), row => row.Pass),
        new(nameof(CountRow.OutcomeName), row => row.OutcomeName),
    ];

    public static IEnumerable<string> Names => All.Select(detail => detail.Name);

    public static IEnumerable<PSObject> Shown(IReadOnlyList<CountRow> rows)
    {
        Detail[] used = Array.FindAll(All, detail => rows.Any(row => detail.Of(row) is not null));
        foreach (CountRow row in rows)
        {
            var shown = new PSObject(row);
            foreach (Detail detail in used)
                shown.Properties.Add(new PSNoteProperty(detail.Name, detail.Of(row)), preValidated: true);
            yield return shown;
        }
    }

    /// <summary>Whether a row has any such property, which its user may have changed or added.</summary>
    public static bool AreOn(PSObject row) => Array.Exists(All, detail => row.Properties[detail.Name] is not null);

    private sealed record Detail(string Name, Func<CountRow, object?> Of);
}

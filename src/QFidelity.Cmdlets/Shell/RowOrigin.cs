namespace QFidelity.Cmdlets;

/// <summary>
/// Lets rows of counts say which device gave them, so that a rehearsal does not pass for hardware. The mark is a member
/// set: it crosses pipelines, jobs and Export-Clixml, and adds no column to a table.
/// </summary>
internal sealed class RowOrigin
{
    private const string MemberName = "QFidelityOrigin";
    private const string JsonName = "Json";

    private readonly HashSet<string> _marks = [];

    /// <summary>What the rows that were seen say of themselves.</summary>
    public Origin Origin => Origin.Pooled([.. _marks.Order(StringComparer.Ordinal).Select(Parse)]);

    public static IEnumerable<PSObject> Marked(IEnumerable<CountRow> rows, Device device)
    {
        string json = OriginJson.Write(Origin.Of(device)).ToJsonString();
        var mark = new PSMemberSet(MemberName, [new PSNoteProperty(JsonName, json)]);
        foreach (PSObject marked in RowDetails.Shown([.. rows]))
        {
            marked.Members.Add(mark, preValidated: true);
            yield return marked;
        }
    }

    public void See(PSObject row)
    {
        if (row.Members[MemberName] is PSMemberSet mark && Values.Unwrap(mark.Members[JsonName]?.Value) is string json)
            _marks.Add(json);
    }

    private static Origin Parse(string json)
    {
        const string Name = "The origin of the counts";
        using var document = JsonFile.Parse(json, Name);
        return OriginJson.Read(new JsonItem(document.RootElement, Name));
    }
}

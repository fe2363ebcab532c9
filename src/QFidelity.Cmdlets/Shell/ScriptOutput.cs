using System.Collections;
using Entry = (object? Key, object? Value);

namespace QFidelity.Cmdlets;

/// <summary>Finds the answers in what a device's script block wrote. Stray output is no answer.</summary>
internal static class ScriptOutput
{
    private static readonly string[] RemotingProperties =
    [
        "PSComputerName",
        "PSShowComputerName",
        "PSSourceJobInstanceId",
        "RunspaceId",
    ];
    private static readonly string[] NamingKeys = ["Setting", "Id", "Preparation", "Readout"];

    /// <summary>
    /// The hashtables or, if there are none, the objects such as ConvertFrom-Json makes. A $null stays, since it may
    /// hold a place.
    /// </summary>
    public static List<GivenAnswer?> Answers(IEnumerable<object?> output)
    {
        object?[] items = [.. output.SelectMany(item => Values.AsList(item) ?? [Values.Unwrap(item)])];
        bool hasHashtables = items.OfType<IDictionary>().Any();

        List<GivenAnswer?> answers = [];
        foreach (object? item in items)
        {
            if (item is null)
                answers.Add(null);
            else if (
                Entries(item) is { } entries
                && (item is IDictionary || !hasHashtables || Find(entries, "Counts") is not null)
            )
                answers.AddRange(Read(entries));
        }

        return answers;
    }

    /// <summary>
    /// Counts; or counts beside the name of their setting, in a member Counts or not; or counts for each of several
    /// names.
    /// </summary>
    private static IEnumerable<GivenAnswer> Read(Entry[] entries)
    {
        if (Entries(Find(entries, "Counts")) is { } nested)
            return [Named(new GivenAnswer(nested), entries)];
        if (entries.Length > 0 && entries.All(entry => Entries(entry.Value) is not null && !IsNaming(entry)))
            return entries.Select(entry => Named(new GivenAnswer(Entries(entry.Value)!), entry.Key));
        return [Named(new GivenAnswer([.. entries.Where(entry => !IsNaming(entry))]), entries)];
    }

    private static GivenAnswer Named(GivenAnswer answer, Entry[] entries)
    {
        answer = Named(Named(answer, Find(entries, "Setting")), Find(entries, "Id"));
        if (Find(entries, "Preparation") is { } preparation)
        {
            Readout? readout = Find(entries, "Readout") is string { Length: > 0 } axes ? Readout.Parse(axes) : null;
            answer = answer with { Key = new SettingKey(Preparation.Parse($"{preparation}"), readout) };
        }

        return answer;
    }

    /// <summary>
    /// A name is a setting, its copy from a job, its id, or its preparation. An id that is no number, such as a job's,
    /// names nothing.
    /// </summary>
    private static GivenAnswer Named(GivenAnswer answer, object? name) =>
        name switch
        {
            null => answer,
            Setting setting => answer with { Id = setting.Id, Key = setting.Key },
            _ when Entries(name) is { } copy => Named(answer, copy),
            _ when CountValue.TryFrom(name, out long id, out _) => answer with { Id = id },
            string text when PreparationText.TryNormalize(text, out string? canonical) => answer with
            {
                Key = Preparation.Parse(canonical),
            },
            _ => answer,
        };

    private static bool IsNaming(Entry entry) =>
        entry.Key is string key && NamingKeys.Contains(key, StringComparer.OrdinalIgnoreCase);

    private static object? Find(Entry[] entries, string name) =>
        entries.FirstOrDefault(entry => name.Equals(entry.Key as string, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>The members of a hashtable or a custom object. Null for anything else.</summary>
    private static Entry[]? Entries(object? item) =>
        item switch
        {
            IDictionary table =>
            [
                .. table
                    .Keys.Cast<object>()
                    .Zip(table.Values.Cast<object?>(), (key, value) => (Values.Unwrap(key), Values.Unwrap(value))),
            ],
            PSObject custom =>
            [
                .. custom
                    .Properties.ExceptBy(RemotingProperties, property => property.Name)
                    .Select(property => ((object?)property.Name, Values.Unwrap(property.Value))),
            ],
            _ => null,
        };
}

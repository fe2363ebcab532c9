using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Results;

/// <summary>What a result says of the circuit that gave it. Any part may be unknown.</summary>
internal sealed partial record ResultLabel
{
    public static ResultLabel None { get; } = new();

    /// <summary>The name of the plan: see <see cref="CircuitName"/>.</summary>
    public string? Plan { get; init; }

    /// <summary>The setting's Id, from a name that an export gave the circuit or its file.</summary>
    public int? Id { get; init; }

    /// <summary>A number that the user gave the circuit. It may be the setting's Id, or count something else.</summary>
    public int? Number { get; init; }

    /// <summary>In canonical form.</summary>
    public string? Preparation { get; init; }

    public string? Readout { get; init; }

    /// <summary>From a name such as qfplan-3fa9c1d2-setting-007, circuits/setting-007.qasm or X+Z-.</summary>
    public static ResultLabel OfName(string name)
    {
        Match plan = PlanInName().Match(name);
        Match id = IdInName().Match(name);
        return new ResultLabel
        {
            Plan = plan.Success ? CircuitName.PlanPrefix + plan.Groups[1].Value : null,
            Id = id.Success ? WholeNumber(id.Groups[1].Value) : null,
            Number = WholeNumber(NumberedName().Match(name).Groups[1].Value),

            // Only this spelling: a circuit may be called 01 or H for many reasons.
            Preparation = AxesAndSigns().IsMatch(name) ? PreparationText.Normalize(name) : null,
        };
    }

    public static ResultLabel OfNumber(string text) => new() { Number = WholeNumber(text) };

    /// <summary>From a register, or a bit of one, that -NamedRegister named.</summary>
    public static ResultLabel OfRegister(string? name) =>
        name is not null && PlanInName().IsMatch(name) ? OfName(name) : None;

    /// <summary>From an object's own members, such as a row of settings.csv, and from the metadata inside it.</summary>
    public static ResultLabel Of(JsonItem? item)
    {
        if (item is not { IsObject: true } owner)
            return None;

        ResultLabel label = None;
        foreach ((string name, JsonItem value) in owner.Members())
            label = label.And(OfMember(name, value) ?? None, owner.Where);
        return label;
    }

    /// <summary>Null if a member of this name never labels a result.</summary>
    public static ResultLabel? OfMember(string name, JsonItem value)
    {
        bool isPlain = value.Element.ValueKind is JsonValueKind.String or JsonValueKind.Number;
        string text = isPlain ? value.Element.ToString() : "";
        return name.ToLowerInvariant() switch
        {
            "header" or "metadata" or "circuit_metadata" => Of(value),
            "setting" when value.IsObject => Of(value),
            "id" or "setting" or "setting_id" or "index" when WholeNumber(text) is { } number => new()
            {
                Number = number,
            },
            "id" or "setting" or "setting_id" or "name" or "file" or "label" or "circuit" or "plan" => OfName(text),
            "preparation" or "prep" => new()
            {
                Preparation = PreparationText.TryNormalize(text, out string? known) ? known : null,
            },
            "readout" => new() { Readout = Axes().IsMatch(text) ? text : null },
            _ => null,
        };
    }

    /// <summary>From the values that a template's parameters were given.</summary>
    public static ResultLabel OfAngles(IReadOnlyDictionary<string, double> angles, CountOptions options) =>
        new() { Preparation = options.Angles?.PreparationOf(angles), Readout = options.Angles?.ReadoutOf(angles) };

    /// <summary>What both say. They must not contradict each other.</summary>
    public ResultLabel And(ResultLabel other, string where)
    {
        return new ResultLabel
        {
            Plan = Agreed(Plan, other.Plan, "plan"),
            Id = Agreed(Id, other.Id, "setting"),
            Number = Number ?? other.Number,
            Preparation = Agreed(Preparation, other.Preparation, "preparation"),
            Readout = Agreed(Readout, other.Readout, "readout"),
        };

        T? Agreed<T>(T? first, T? second, string subject)
        {
            if (first is null || second is null || first.Equals(second))
                return first ?? second;
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"{where}: the result is labelled with the {subject} {Excerpt.Of(Invariant($"{first}"))} and also "
                    + $"with {Excerpt.Of(Invariant($"{second}"))}. Check the script that saved it."
            );
        }
    }

    /// <summary>
    /// A label on a run of results, such as a sweep, names the first. This is what it says of a later one.
    /// </summary>
    public ResultLabel ForRow(int row) =>
        row == 0
            ? this
            : new()
            {
                Plan = Plan,
                Id = Id + row,
                Number = Number + row,
            };

    private static int? WholeNumber(string text) =>
        text.Length <= 9 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : null;

    // A register's name has underscores in place of hyphens.
    [GeneratedRegex("qfplan[-_]([0-9a-f]{8})")]
    private static partial Regex PlanInName();

    [GeneratedRegex(@"(?:(?<![A-Za-z])setting-|qfplan_[0-9a-f]{8}_setting_)([0-9]{3,9})(?![0-9A-Za-z])")]
    private static partial Regex IdInName();

    [GeneratedRegex(@"^setting[-_ ]?([0-9]+)(?:\.\w+)?$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedName();

    [GeneratedRegex(@"^(?:(?:[XYZ][+-])+|psi:[01]+)\z")]
    private static partial Regex AxesAndSigns();

    [GeneratedRegex(@"^[XYZ]+\z")]
    private static partial Regex Axes();
}

namespace QFidelity.Formats.Tables;

/// <summary>Which patterns of detector clicks announce which outcome.</summary>
internal sealed class OutcomeMap
{
    private readonly Dictionary<string, string> _outcomes = [];
    private readonly HashSet<string> _shapes = [];

    /// <summary>The patterns as the user wrote them.</summary>
    public List<string> Patterns { get; } = [];

    /// <summary>A pattern without its spaces and letter case.</summary>
    public static string Key(string pattern) =>
        string.Concat(pattern.Where(c => !char.IsWhiteSpace(c))).ToUpperInvariant();

    /// <param name="outcome">Text that spells an outcome.</param>
    /// <param name="patterns">The text of each pattern that announces it.</param>
    public void Add(object? outcome, IEnumerable<object?> patterns)
    {
        string name = Text(outcome);
        string canonical = TableOutcome.Find(name, null)
            ?? throw Invalid(
                $"{Excerpt.Of(name)} is not an outcome. Each key is bits in quotes, such as '01', or a name such "
                    + $"as 'Psi+'."
            );
        int before = Patterns.Count;
        foreach (string pattern in patterns.Select(Text))
        {
            if (!_outcomes.TryAdd(Key(pattern), canonical))
                throw Invalid($"the pattern {Excerpt.Of(pattern)} is listed twice. Give each pattern one outcome.");
            Patterns.Add(pattern);
            _shapes.Add(Shape(pattern));
        }

        if (Patterns.Count == before)
            throw Invalid($"{Excerpt.Of(name)} has no pattern. Give the name of a column, such as '1H+2V'.");
    }

    public string? Find(string pattern) => _outcomes.GetValueOrDefault(Key(pattern));

    /// <summary>Whether a name is built like the map's patterns: 1H+2H is like 1H+2V, and Temperature is not.</summary>
    public bool Resembles(string name) => _shapes.Contains(Shape(name));

    private static string Text(object? value) =>
        value is string text && !string.IsNullOrWhiteSpace(text)
            ? text
            : throw Invalid(
                $"{Excerpt.Of(Invariant($"{value}"))} is empty or is not text. "
                    + $"Put outcomes and patterns in quotes: '01', not 01."
            );

    private static string Shape(string pattern) => string.Concat(Key(pattern).Select(KindOf));

    private static char KindOf(char c)
    {
        if (char.IsLetter(c))
            return 'A';
        return char.IsDigit(c) ? '0' : '+';
    }

    private static QFidelityException Invalid(string problem) =>
        new(ErrorId.InvalidArgument, $"-OutcomeMap: {problem}");
}

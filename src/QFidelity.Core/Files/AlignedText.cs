namespace QFidelity.Files;

/// <summary>
/// Splits lines whose columns are parted by white space, as Format-Table, pandas and MATLAB print them.
/// </summary>
internal static class AlignedText
{
    /// <summary>A cell, and the characters from Start up to End that it covers.</summary>
    private readonly record struct Word(string Text, int Start, int End);

    /// <param name="lines">The text.</param>
    /// <param name="gap">The fewest spaces that part two cells. A tab always does.</param>
    public static IEnumerable<TableRow> Rows(IEnumerable<string> lines, int gap)
    {
        List<Word> rule = [];
        int number = 0;
        foreach (string line in lines)
        {
            number++;
            List<Word> words = Split(line, gap);
            var row = new TableRow([.. words.Select(word => word.Text)], number);
            if (row.IsRule)
                rule = words;

            // The dashes under a header show which cells of a short row are the empty ones.
            if (words.Count < rule.Count && UnderRule(words, rule) is { } cells)
                row = row with { Cells = cells };
            yield return row;
        }
    }

    private static List<Word> Split(string line, int gap)
    {
        var words = new List<Word>();
        int position = SkipSpace(line, 0);
        while (position < line.Length)
        {
            int start = position;

            // The # of a comment stays with the word after it.
            if (words.Count == 0 && line[position] == '#')
                position = SkipSpace(line, position + 1);
            if (position < line.Length && line[position] == '"')
                position = Math.Max(position, line.IndexOf('"', position + 1));
            while (position < line.Length && !IsGap(line, position, gap))
                position++;
            words.Add(new Word(line[start..position].Trim().Trim('"'), start, position));
            position = SkipSpace(line, position);
        }
        return words;
    }

    private static int SkipSpace(string line, int position)
    {
        while (position < line.Length && line[position] is ' ' or '\t')
            position++;
        return position;
    }

    private static bool IsGap(string line, int position, int gap) =>
        line[position] == '\t' || SkipSpace(line, position) - position >= gap;

    /// <summary>Null unless each word stands under dashes of its own.</summary>
    private static string[]? UnderRule(List<Word> words, List<Word> rule)
    {
        string[] cells = [.. rule.Select(_ => "")];
        int column = 0;
        foreach (Word word in words)
        {
            while (column < rule.Count && rule[column].End <= word.Start)
                column++;
            if (column == rule.Count || rule[column].Start >= word.End)
                return null;
            cells[column++] = word.Text;
        }
        return cells;
    }
}

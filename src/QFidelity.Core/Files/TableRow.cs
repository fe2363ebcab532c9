namespace QFidelity.Files;

/// <summary>One row of a table, as text.</summary>
/// <param name="Cells">Without the space around them.</param>
/// <param name="Line">Its place in the file, from 1.</param>
internal readonly record struct TableRow(string[] Cells, int Line)
{
    /// <summary>A cell; empty past the end of the row.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public IEnumerable<string> Filled => Cells.Where(cell => cell.Length > 0);

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>A line of dashes, as under the header of a Markdown or a printed table; or Markdown's fence.</summary>
    public bool IsRule =>
        this[0].StartsWith("```", StringComparison.Ordinal)
        || (Array.TrueForAll(Cells, IsDrawing) && Filled.Any(IsLine));

    /// <summary>A row that merely starts with # may be data: a spreadsheet turns the ket +r into #NAME?.</summary>
    public bool IsComment => this[0] is ['#', .. var rest] && (rest is [' ', ..] || Filled.Count() == 1);

    /// <summary>The filled cells, for a message.</summary>
    public override string ToString() => string.Join(' ', Filled);

    private static bool IsDrawing(string cell) => !cell.AsSpan().ContainsAnyExcept("-=:+ ");

    private static bool IsLine(string cell) =>
        cell.Contains("--", StringComparison.Ordinal) || cell.Contains("==", StringComparison.Ordinal);
}

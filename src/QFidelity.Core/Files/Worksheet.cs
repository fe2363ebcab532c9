namespace QFidelity.Files;

/// <param name="Row">From 1.</param>
/// <param name="Column">From 0.</param>
internal readonly record struct CellPlace(int Row, int Column);

/// <summary>What is known of a workbook's sheet before its cells are read.</summary>
internal sealed class Worksheet(string name, bool isHidden)
{
    public string Name => name;

    public bool IsHidden => isHidden;

    /// <summary>The columns up to the last that holds anything.</summary>
    public int Width { get; set; }

    public bool IsEmpty => Width == 0;

    /// <summary>The first row that holds something but is hidden, by hand or by a filter.</summary>
    public int? FirstHiddenRow { get; set; }

    /// <summary>
    /// The text of each cell that has no value and yet is not empty: an error, or a formula never computed.
    /// </summary>
    public Dictionary<CellPlace, string> Faults { get; } = [];
}

namespace QFidelity.Formats.Tables;

/// <summary>What a column of a table of counts holds.</summary>
internal enum ColumnRole
{
    /// <summary>Not understood, so a warning names it.</summary>
    Unknown,

    /// <summary>An id, a date or a note. It matters only if it parts experiments that disagree.</summary>
    Label,

    /// <summary>Follows from the other columns, as a probability does from the counts beside it.</summary>
    Derived,

    Preparation,

    /// <summary>The axes of a preparation whose signs stand in another column.</summary>
    Basis,

    /// <summary>Named only by its qubit, as q0 is: a preparation if the table has no other, else an outcome.</summary>
    Qubit,

    Readout,
    Pass,
    Outcome,

    /// <summary>The Bell name beside an outcome's bits, as Export-Csv writes it.</summary>
    OutcomeName,

    Final,

    /// <summary>The count of the row's outcome.</summary>
    Count,

    /// <summary>The count of the outcome that the column's name gives.</summary>
    OutcomeCount,

    /// <summary>What the counts of a setting should add up to.</summary>
    Total,

    /// <summary>How often a setting was tried, whether or not the device answered.</summary>
    Trials,

    Exposure,
}

/// <summary>What the numbers in a column of counts are.</summary>
internal enum CountUnit
{
    Raw,
    Probability,
    Percent,
    Rate,

    /// <summary>Corrected, averaged or scaled, so that the raw counts cannot be had back.</summary>
    Processed,
}

/// <summary>A column as its name describes it. The rest of the header and the cells below may revise that.</summary>
internal sealed class Column(int index, string header, ColumnRole role)
{
    public int Index => index;

    public string Header => header;

    public ColumnRole Role { get; set; } = role;

    /// <summary>The name has other uses, as N and State have, and so yields to a plainer one.</summary>
    public bool IsWeak { get; set; }

    /// <summary>Where each qubit has a column of its own, the number in this one's name.</summary>
    public int? Qubit { get; set; }

    /// <summary>The outcome that the column counts, as <see cref="TableOutcome"/> spells it.</summary>
    public string? Outcome { get; set; }

    public CountUnit Unit { get; set; }

    /// <summary>The seconds in the unit of an exposure, or in the time that a rate refers to.</summary>
    public double Seconds { get; set; } = 1;

    /// <summary>The seconds for which every input was counted, where the name says so: Counts (in 10 s).</summary>
    public double? Duration { get; set; }

    /// <summary>What stands in brackets after the name and was not understood.</summary>
    public string? Remark { get; set; }

    public override string ToString() => Excerpt.Of(header);
}

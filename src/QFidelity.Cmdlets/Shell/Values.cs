using System.Collections;

namespace QFidelity.Cmdlets;

/// <summary>PowerShell may wrap a value in a PSObject at every level of nesting; Core wants plain values.</summary>
internal static class Values
{
    /// <summary>
    /// The value inside any wrapper. A custom or deserialized object is only its properties, and stays a PSObject.
    /// </summary>
    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject and var inner } ? inner : value;

    /// <summary>
    /// The unwrapped items of a list, or null for anything else. Text and hashtables are no lists; a 2-D array is a
    /// list of rows.
    /// </summary>
    public static IEnumerable<object?>? AsList(object? value) =>
        Unwrap(value) switch
        {
            string or IDictionary => null,
            Array { Rank: 2 } grid => grid.Cast<object?>().Chunk(Math.Max(1, grid.GetLength(1))),
            IEnumerable items => items.Cast<object?>().Select(Unwrap),
            _ => null,
        };
}

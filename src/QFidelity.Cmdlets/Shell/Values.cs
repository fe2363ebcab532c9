using System.Collections;

namespace QFidelity.Cmdlets;

/// <summary>PowerShell may wrap a value in a PSObject at every level of nesting; Core wants plain values.</summary>
internal static class Values
{
    /// <summary>The value inside any wrapper. A custom or deserialized object is only its properties, and stays a PSObject.</summary>
    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject and var inner } ? inner : value;

    /// <summary>The unwrapped items of a list, or null for anything else. Text and hashtables are no lists; a 2-D array is a list of rows.</summary>
    public static IEnumerable<object?>? AsList(object? value) => Unwrap(value) switch
    {
        string or IDictionary => null,
        Array { Rank: 2 } grid => grid.Cast<object?>().Chunk(Math.Max(1, grid.GetLength(1))),
        IEnumerable items => items.Cast<object?>().Select(Unwrap),
        _ => null,
    };

    /// <summary>
    /// The value with no wrapper at any depth: a list becomes object?[], and a hashtable or a custom object
    /// becomes a Dictionary&lt;object, object?&gt; whose keys keep their types.
    /// </summary>
    public static object? UnwrapAll(object? value) => UnwrapAll(value, depth: 0);

    private static object? UnwrapAll(object? value, int depth)
    {
        Limits.Check(depth, Limits.Nesting, "The levels of nesting in a value", "Check that no list holds itself.");
        object? plain = Unwrap(value);
        return plain switch
        {
            IDictionary table => table.Keys.Cast<object>().ToDictionary(key => Unwrap(key)!, key => UnwrapAll(table[key], depth + 1)),
            PSObject custom => custom.Properties.ToDictionary(object (property) => property.Name, property => UnwrapAll(property.Value, depth + 1)),
            _ => AsList(plain)?.Select(item => UnwrapAll(item, depth + 1)).ToArray() ?? plain,
        };
    }
}

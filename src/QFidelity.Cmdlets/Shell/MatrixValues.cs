using System.Globalization;
using System.Numerics;

namespace QFidelity.Cmdlets;

/// <summary>
/// Reads matrices from a parameter of type object: nested lists or 2-D arrays of numbers, Complex values or text.
/// </summary>
internal static class MatrixValues
{
    private const string OneMatrix = "Write a matrix as a list of rows, such as (1, 0), (0, 1).";

    /// <summary>One matrix, by rows. The rows may differ in length.</summary>
    /// <param name="value">The parameter's value.</param>
    /// <param name="place">What a message calls it: "-Vector".</param>
    /// <param name="work">Cancellation.</param>
    public static Complex[][] Rows(object? value, string place, Work work) =>
        [
            .. Items(value, place, "rows")
                .Select(
                    (row, index) =>
                    {
                        work.Check();
                        string rowPlace = Invariant($"{place}, row {index}");
                        return Items(row, rowPlace, "numbers")
                            .Select(
                                (cell, column) =>
                                    Entry(cell)
                                    ?? throw Invalid(
                                        Invariant(
                                            $"{rowPlace}, entry {column}: {Show(cell)} is not a finite number. "
                                                + $"Give a number, a Complex value or text such as '0.5-0.5i'."
                                        )
                                    )
                            )
                            .ToArray();
                    }
                ),
        ];

    /// <summary>A list of matrices, each by rows.</summary>
    public static Complex[][][] Matrices(object? value, string place, Work work) =>
        [
            .. Items(value, place, "matrices")
                .Select((matrix, index) => Rows(matrix, Invariant($"{place}, matrix {index}"), work)),
        ];

    private static object?[] Items(object? value, string place, string what)
    {
        const int Most = 1 << Limits.DenseQubits;
        object?[] items =
        [
            .. (
                Values.AsList(value)
                ?? throw Invalid($"{place}: {Show(value)} stands where a list of {what} should. {OneMatrix}")
            ).Take(Most + 1),
        ];
        if (items.Length > Most)
            Limits.Check(
                Values.AsList(value)!.Count(),
                Most,
                $"{place}: the {what}",
                Invariant($"Up to {Limits.DenseQubits} qubits fit; give a larger target as a circuit.")
            );
        return items;
    }

    private static Complex? Entry(object? cell) =>
        cell switch
        {
            Complex number => number,
            string text => ComplexText.TryParse(text, out Complex parsed) ? parsed : null,

            // A Complex that has crossed a job, or ConvertTo-Json, is only its properties.
            PSObject bag => Real(bag.Properties["Real"]?.Value) is double real
            && Real(bag.Properties["Imaginary"]?.Value) is double imaginary
                ? new Complex(real, imaginary)
                : null,
            _ => Real(cell),
        };

    private static double? Real(object? value) =>
        Values.Unwrap(value) is IConvertible number and not Enum
        && number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal
            ? number.ToDouble(CultureInfo.InvariantCulture)
            : null;

    private static string Show(object? value) =>
        value is null ? "$null"
        : Values.AsList(value) is null ? Excerpt.Of(Convert.ToString(value, CultureInfo.InvariantCulture))
        : "a list";

    private static QFidelityException Invalid(string message) => new(ErrorId.InvalidTarget, message);
}

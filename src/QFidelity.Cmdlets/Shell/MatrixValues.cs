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
        [.. Items(value, place, "rows").Select((row, index) => Row(row, Invariant($"{place}, row {index}"), work))];

    /// <summary>A list of matrices, each by rows.</summary>
    public static Complex[][][] Matrices(object? value, string place, Work work) =>
        [
            .. Items(value, place, "matrices")
                .Select((matrix, index) => Rows(matrix, Invariant($"{place}, matrix {index}"), work)),
        ];

    private static Complex[] Row(object? value, string place, Work work)
    {
        work.Check();
        object?[] cells = Items(value, place, "numbers");
        var row = new Complex[cells.Length];
        for (int column = 0; column < cells.Length; column++)
            row[column] = Entry(cells[column]) ?? throw NoNumber(cells[column], Invariant($"{place}, entry {column}"));
        return row;
    }

    private static object?[] Items(object? value, string place, string what)
    {
        const int Most = 1 << Limits.DenseQubits;
        if (Values.AsList(value) is not { } list)
            throw Invalid($"{place}: {Show(value)} stands where a list of {what} should. {OneMatrix}");

        object?[] items = [.. list.Take(Most + 1)];
        if (items.Length > Most)
        {
            string advice = Invariant($"Up to {Limits.DenseQubits} qubits fit; give a larger target as a circuit.");
            Limits.Check(list.Count(), Most, $"{place}: the {what}", advice);
        }

        return items;
    }

    private static Complex? Entry(object? cell) =>
        cell switch
        {
            Complex number => number,
            string text => ComplexText.TryParse(text, out Complex parsed) ? parsed : null,
            PSObject bag => FromProperties(bag),
            _ => Real(cell),
        };

    /// <summary>A Complex that has crossed a job, or ConvertTo-Json, is only its properties.</summary>
    private static Complex? FromProperties(PSObject bag)
    {
        double? real = Real(bag.Properties["Real"]?.Value);
        double? imaginary = Real(bag.Properties["Imaginary"]?.Value);
        return real is null || imaginary is null ? null : new Complex(real.Value, imaginary.Value);
    }

    private static double? Real(object? value)
    {
        if (Values.Unwrap(value) is not IConvertible number || number is Enum)
            return null;

        bool isNumeric = number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal;
        return isNumeric ? number.ToDouble(CultureInfo.InvariantCulture) : null;
    }

    private static string Show(object? value)
    {
        if (value is null)
            return "$null";
        return Values.AsList(value) is null
            ? Excerpt.Of(Convert.ToString(value, CultureInfo.InvariantCulture))
            : "a list";
    }

    private static QFidelityException NoNumber(object? cell, string place) =>
        Invalid(
            $"{place}: {Show(cell)} is not a finite number. Give a number, a Complex value or text such as '0.5-0.5i'."
        );

    private static QFidelityException Invalid(string message) => new(ErrorId.InvalidTarget, message);
}

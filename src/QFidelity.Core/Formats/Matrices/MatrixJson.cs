using System.Numerics;
using System.Text.Json;

namespace QFidelity.Formats.Matrices;

/// <summary>A list of rows, or a real and an imaginary matrix side by side.</summary>
internal static class MatrixJson
{
    /// <summary>As Python, MATLAB and ConvertTo-Json name the parts.</summary>
    private static readonly (string Real, string Imaginary)[] PartNames =
    [
        ("real", "imag"),
        ("re", "im"),
        ("Real", "Imaginary"),
    ];

    public static Complex[][] Read(string path, CancellationToken cancellation)
    {
        using var document = JsonFile.Read(path);
        var root = new JsonItem(document.RootElement, path);
        if (Parts(root) is not var (realPart, imaginaryPart))
            return Rows(root, Entry, cancellation);

        var real = Rows(realPart, cell => cell.Number(), cancellation);
        var imaginary = Rows(imaginaryPart, cell => new Complex(0, cell.Number()), cancellation);
        if (!real.Select(row => row.Length).SequenceEqual(imaginary.Select(row => row.Length)))
            throw root.Invalid("the real and imaginary parts differ in shape. Save both from the same matrix.");
        return [.. real.Zip(imaginary, (left, right) => left.Zip(right, Complex.Add).ToArray())];
    }

    private static Complex[][] Rows(JsonItem matrix, Func<JsonItem, Complex> entry, CancellationToken cancellation)
    {
        var rows = new List<Complex[]>();
        foreach (var row in matrix.IsArray ? matrix.Items() : throw matrix.Expected("a list of rows"))
        {
            cancellation.ThrowIfCancellationRequested();
            var cells = row.Items();
            MatrixFile.CheckSide(row.Where, row.Element.GetArrayLength());
            MatrixFile.Append(rows, [.. cells.Select(entry)], row.Where);
        }
        return [.. rows];
    }

    private static Complex Entry(JsonItem cell)
    {
        if (Parts(cell) is var (real, imaginary))
            return new Complex(real.Number(), imaginary.Number());
        return cell.Element.ValueKind switch
        {
            JsonValueKind.Number => cell.Number(),
            JsonValueKind.String when ComplexText.TryParse(cell.Text(), out var value) => value,
            JsonValueKind.Array when cell.Items().Take(3).ToList() is [var first, var second] => new Complex(
                first.Number(),
                second.Number()
            ),
            _ => throw cell.Expected("a finite number, [real, imaginary] or text such as 0.5-0.5i"),
        };
    }

    private static (JsonItem Real, JsonItem Imaginary)? Parts(JsonItem item)
    {
        foreach (var (real, imaginary) in PartNames)
        {
            if (item.Has(real))
                return (item[real], item[imaginary]);
        }
        return null;
    }
}

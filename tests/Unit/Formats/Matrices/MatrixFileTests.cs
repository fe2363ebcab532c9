using System.Numerics;

namespace QFidelity.Tests.Formats.Matrices;

public sealed class MatrixFileTests : IDisposable
{
    private static readonly Complex[][] Sample =
    [
        [0.5, new(0, -0.25)],
        [new(1.5, 2), -1],
    ];
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.csv", "(0.5+0j),-0.25j\n(1.5+2j),(-1+0j)\n")]
    [InlineData(
        "a.csv",
        "# from savetxt\n (5.0e-01+0.0e+00j)  (0.0e+00-2.5e-01j)\n (1.5e+00+2.0e+00j)  (-1.0e+00+0.0e+00j)\n"
    )]
    [InlineData("a.csv", "sep=;\r\nBasis;;\r\n0,5;-0,25i;\r\n;;\r\n1,5+2i;-1;\r\n")]
    [InlineData("a.csv", "\"[0.5, 0]\",\"[0, -0.25]\"\n\"[1.5, 2]\",\"[-1, 0]\"")]
    [InlineData("a.csv", ",0,1\n0,0.5,-0.25j\n1,(1.5+2j),-1\n")]
    [InlineData("a.csv", "Var1,Var2\n\"0,5\",\"-0,25i\"\n\"1,5+2i\",-1\n")]
    [InlineData("a.tsv", "0.5 + 0i\t0 - 0.25i\n1.5 + 2i\t-1\n")]
    [InlineData("a.json", """[[0.5, "-0.25j"], [[1.5, 2], {"Real": -1, "Imaginary": 0, "Phase": 3.14}]]""")]
    [InlineData("a.txt", """{"real": [[0.5, 0], [1.5, -1]], "imag": [[0, -0.25], [2, 0]]}""")]
    public void Text_reads_alike_however_it_was_saved(string name, string text) =>
        Assert.Equal(Sample, MatrixFile.Read(_folder.Write(name, text)));

    [Theory]
    [InlineData("<c16", false)]
    [InlineData(">c16", true)]
    [InlineData("<c8", true)]
    [InlineData(">c8", false)]
    public void Complex_arrays_read_in_either_order(string type, bool columnMajor)
    {
        double[] parts = columnMajor ? [0.5, 0, 1.5, 2, 0, -0.25, -1, 0] : [0.5, 0, 0, -0.25, 1.5, 2, -1, 0];
        var words = parts.Select(part =>
            type.EndsWith('8') ? BitConverter.GetBytes((float)part) : BitConverter.GetBytes(part)
        );
        byte[] data = [.. words.SelectMany(word => type[0] == '>' ? Enumerable.Reverse(word) : word)];
        Assert.Equal(Sample, MatrixFile.Read(_folder.Write("a.npy", Npy.File(type, "2, 2", data, columnMajor))));
    }

    [Theory]
    [InlineData("|i1", "0100FF02", -1)]
    [InlineData("|u1", "0100FF02", 255)]
    [InlineData(">i2", "00010000FF000002", -256)]
    [InlineData("<i8", "01000000000000000000000000000000FEFFFFFFFFFFFFFF0200000000000000", -2)]
    [InlineData("<f2", "003C000000B80040", -0.5)]
    [InlineData(">f4", "3F80000000000000BF00000040000000", -0.5)]
    public void Real_and_integer_arrays_are_read(string type, string hex, double third) =>
        Assert.Equal(
            [
                [1, 0],
                [third, 2],
            ],
            MatrixFile.Read(_folder.Write("a.npy", Npy.File(type, "2, 2", Convert.FromHexString(hex))))
        );

    [Theory]
    [InlineData("|O", "2, 2", "", ErrorId.InvalidFile, "astype")]
    [InlineData("<f8", "4,", "", ErrorId.InvalidFile, "two axes")]
    [InlineData("<f8", "3, 3", "", ErrorId.InvalidFile, "2^n")]
    [InlineData("<f8", "2, 2", "00", ErrorId.InvalidFile, "cut short")]
    [InlineData("<f2", "2, 2", "0000007E00000000", ErrorId.InvalidFile, "[0, 1] is NaN")]
    [InlineData("<c16", "65536, 65536", "", ErrorId.LimitExceeded, "as a circuit")]
    public void A_bad_array_is_refused(string type, string shape, string hex, ErrorId id, string fragment) =>
        Refusal.Of(
            id,
            () => MatrixFile.Read(_folder.Write("a.npy", Npy.File(type, shape, Convert.FromHexString(hex)))),
            "a.npy",
            fragment
        );

    [Theory]
    [InlineData("a.csv", "", "no row of numbers")]
    [InlineData("a.csv", "1,0\n0,NaN\n", "line 2: 'NaN'")]
    [InlineData("a.csv", "1,0\n,1\n", "line 2")]
    [InlineData("a.csv", "0,1\n1,0\n0,1\n", "3 rows of 2")]
    [InlineData("a.json", "[[1, 0], [0, null]]", "[1][1]")]
    [InlineData("a.json", "[[1, 0], [0, 1e999]]", "[1][1]")]
    [InlineData("a.json", """{"re": [[1, 0], [0, 1]], "im": [[0, 0]]}""", "differ in shape")]
    [InlineData("a.npy", "1,0\n0,1\n1,0\n", "not a NumPy array")]
    public void Bad_text_is_refused(string name, string text, string fragment) =>
        Refusal.Of(ErrorId.InvalidFile, () => MatrixFile.Read(_folder.Write(name, text)), name, fragment);

    [Fact]
    public void A_first_row_that_is_too_long_is_refused() =>
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => MatrixFile.Read(_folder.Write("a.csv", string.Join(",", new int[2 << Limits.DenseQubits]))),
            "line 1"
        );

    [SkippableFact]
    public void A_real_array_of_other_shape_is_named() =>
        Refusal.Of(
            ErrorId.InvalidFile,
            () => MatrixFile.Read(Repository.Shared("data/hardware/cczs-process-tomography.npy")),
            "shape (",
            "64"
        );
}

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
    private readonly List<string> _warnings = [];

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
        Assert.Equal(Sample, Read(_folder.Write(name, text)));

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
        Assert.Equal(Sample, Read(_folder.Write("a.npy", Npy.File(type, "2, 2", data, columnMajor))));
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
            Read(_folder.Write("a.npy", Npy.File(type, "2, 2", Convert.FromHexString(hex))))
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
            () => Read(_folder.Write("a.npy", Npy.File(type, shape, Convert.FromHexString(hex)))),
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
        Refusal.Of(ErrorId.InvalidFile, () => Read(_folder.Write(name, text)), name, fragment);

    [Fact]
    public void A_first_row_that_is_too_long_is_refused() =>
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Read(_folder.Write("a.csv", string.Join(",", new int[2 << Limits.DenseQubits]))),
            "line 1"
        );

    [SkippableFact]
    public void A_real_array_of_other_shape_is_named() =>
        Refusal.Of(
            ErrorId.InvalidFile,
            () => Read(Repository.Shared("data/hardware/cczs-process-tomography.npy")),
            "shape (",
            "64"
        );

    [Theory]
    [InlineData("a.txt", "[[(0.5+0j), -0.25j], [(1.5+2j), -1]]")]
    [InlineData("a.csv", "[[ 0.5+0.j    0. -0.25j]\n [ 1.5+2.j\n  -1. +0.j  ]]")]
    [InlineData(
        "a.txt",
        "Operator([[0.5+0.j  , 0. -0.25j],\n [1.5+2.j , -1.+0.j]],\n input_dims=(2,), output_dims=(2,))"
    )]
    [InlineData("a.txt", "U = np.array([[1/2, -1j/4], [3/2+2j, -1]], dtype=complex)")]
    [InlineData("a.txt", "{{1/Sqrt[4], -(I/4)}, {3/2 + 2 I, -1}}")]
    [InlineData("a.txt", "[0.5 -0.25i; 1.5 + 2i -1];")]
    [InlineData("a.txt", "[0.5, -0.25im\n 1.5+2im, -1]")]
    [InlineData("a.txt", "U =\n\n   0.5 + 0.0i   0.0 - 0.25i\n   1.5 + 2.0i  -1.0 + 0.0i\n")]
    [InlineData("a.txt", "0.5  -0.25j\n1.5+2j -1\n")]
    [InlineData("a.txt", "        0       1\n0     0.5  -0.25j\n1  1.5+2j      -1\n")]
    [InlineData("a.md", "| | H | V |\n|---|---|---|\n| 0 | 1/2 | -i/4 |\n| 1 | 1.5+2i | -1 |\n")]
    [InlineData("a.csv", "0,1\n0.5,-0.25j\n(1.5+2j),-1\n")]
    [InlineData("a.csv", "re0,im0,re1,im1\n0.5,0,0,-0.25\n1.5,2,-1,0\n")]
    [InlineData("a.csv", ",Im 1,Im 0,Re 1,Re 0\n1,0,2,-1,1.5\n0,-0.25,0,0,0.5\n")]
    [InlineData("a.csv", ",V,H\n1,-1,1.5+2j\n0,-0.25j,0.5\n")]
    [InlineData("a.csv", "\"\",\"V2\",\"V1\"\n\"2\",-1,1.5+2i\n\"1\",-0.25i,0.5\n")]
    [InlineData("a.csv", "V1,V2,Note\n0.5,-0.25j,\n1.5+2j,-1,checked\n")]
    public void Printed_and_labelled_matrices_are_read(string name, string text)
    {
        Assert.Equal(Sample, Read(_folder.Write(name, text)));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("00,10,01,11")]
    [InlineData("0,10,1,11")]
    [InlineData("0,2,1,3")]
    [InlineData("HH,VH,HV,VV")]
    [InlineData("|00>,|10>,|01>,|11>")]
    [InlineData("outcome 00,outcome 10,outcome 01,outcome 11")]
    [InlineData("Var1,Var3,Var2,Var4")]
    public void Labels_overrule_the_order_written(string header)
    {
        string[] labels = header.Split(',');
        int[] written = [0, 2, 1, 3];
        Complex[][] expected =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(row => Enumerable.Range(4 * row + 5, 4).Select(entry => (Complex)entry).ToArray()),
        ];
        string Cells(int row) => string.Join(",", written.Select(column => 4 * row + 5 + column));

        string columnsOnly = $"{header}\n{string.Join("\n", Enumerable.Range(0, 4).Select(Cells))}";
        string both =
            $"state,{header}\n{string.Join("\n", written.Select((row, place) => $"{labels[place]},{Cells(row)}"))}";
        Assert.Equal(expected, Read(_folder.Write("a.csv", columnsOnly)));
        Assert.Equal(expected, Read(_folder.Write("b.csv", both)));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Labels_that_give_no_order_are_named()
    {
        Assert.Equal(Sample, Read(_folder.Write("a.csv", "up,0.5,-0.25j\ndown,1.5+2j,-1\n")));
        Assert.Contains("'up', 'down'", Assert.Single(_warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.txt", "array([[1, 0], [0, 1j]]).T", "follows the matrix")]
    [InlineData("a.txt", "[1 0; 0 1i]'", "follows the matrix")]
    [InlineData("a.txt", "[[1j 0]\n ...\n [0 1]]", "nothing left out")]
    [InlineData("a.txt", "[[1j, 0], [0, 1]", "not closed")]
    [InlineData("a.csv", "1,0\n0,1/2i\n", "'1/2i'")]
    [InlineData("a.csv", "1,0,0,0\n0,0,1,0\n", "re0, im0")]
    public void What_could_be_another_matrix_is_refused(string name, string text, string fragment) =>
        Refusal.Of(ErrorId.InvalidFile, () => Read(_folder.Write(name, text)), name, fragment);

    [Fact]
    public void A_matrix_is_found_in_a_workbook()
    {
        string matrix = Xlsx.Rows([0.5, "-0.25i"], ["1.5+2i", -1]);
        string path = _folder.Write(
            "a.xlsx",
            Xlsx.File(new("Basis", matrix), new("Identity", Xlsx.Rows([1, 0], [0, 1])))
        );
        Refusal.Of(ErrorId.InvalidFile, () => Read(path), "'Basis', 'Identity'", "-Worksheet");
        Assert.Equal(Sample, MatrixFile.Read(path, Work.Silent, "basis"));
    }

    private Complex[][] Read(string path) => MatrixFile.Read(path, Work.Silent with { Warn = _warnings.Add });
}

using System.Numerics;

namespace QFidelity.Tests.Files;

public class ComplexTextTests
{
    [Theory]
    [InlineData("(0.5+0.25j)", 0.5, 0.25)]
    [InlineData(" (5.0e-01+-2.5e-01j)", 0.5, -0.25)]
    [InlineData("-0.5 - 0.25i", -0.5, -0.25)]
    [InlineData("0.+1.j", 0, 1)]
    [InlineData("1E-3i", 0, 0.001)]
    [InlineData("12j", 0, 12)]
    [InlineData("-i", 0, -1)]
    [InlineData("1+i", 1, 1)]
    [InlineData("\u2212.5", -0.5, 0)]
    [InlineData("[0.5, -0.25]", 0.5, -0.25)]
    public void Each_spelling_is_read(string text, double real, double imaginary)
    {
        Assert.True(ComplexText.TryParse(text, out var value));
        Assert.Equal(new Complex(real, imaginary), value);
    }

    [Theory]
    [InlineData("0.5 - 0.25im", 0.5, -0.25)]
    [InlineData("-i/sqrt(4)", 0, -0.5)]
    [InlineData("(1+I)/Sqrt[16]", 0.25, 0.25)]
    [InlineData("√2*exp(i*pi/4)", 1, 1)]
    [InlineData("1/2 I - 1/(2√4)", -0.25, 0.5)]
    [InlineData("np.sqrt(-1)*2**-1", 0, 0.5)]
    [InlineData("-2^2 + 5*^-1", -3.5, 0)]
    public void A_formula_is_worked_out(string text, double real, double imaginary)
    {
        Assert.True(ComplexText.TryParse(text, out var value));
        Assert.Equal(0, (value - new Complex(real, imaginary)).Magnitude, 1e-14);
    }

    [Theory]
    [InlineData("1/2i")]
    [InlineData("1/0")]
    [InlineData("1/2/2026")]
    [InlineData("sqrt(2")]
    [InlineData("theta/2")]
    [InlineData("")]
    [InlineData("()")]
    [InlineData("(0.5)")]
    [InlineData("nan")]
    [InlineData("1e999")]
    [InlineData("0,5")]
    [InlineData("1 2i")]
    [InlineData("1+2")]
    [InlineData("0.5.5i")]
    public void Other_text_is_not(string text) => Assert.False(ComplexText.TryParse(text, out _));
}

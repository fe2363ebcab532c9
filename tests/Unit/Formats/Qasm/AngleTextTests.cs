namespace QFidelity.Tests.Formats.Qasm;

public class AngleTextTests
{
    [Theory]
    [InlineData("pi/3", Math.PI / 3)]
    [InlineData(" −2 * Π / 3 ", -2 * Math.PI / 3)]
    [InlineData("PI*-.25", -Math.PI / 4)]
    [InlineData("1/2", 0.5)]
    [InlineData("2pi/5", 0.4 * Math.PI)]
    [InlineData("-0.4 π", -0.4 * Math.PI)]
    [InlineData("(3/4)pi", 0.75 * Math.PI)]
    [InlineData("60°", Math.PI / 3)]
    [InlineData("-45 deg", -Math.PI / 4)]
    [InlineData("1_000.5E-3", 1.0005)]
    [InlineData("8/4/2 - 1 - 1", -1)]
    [InlineData("-2^2", -4)]
    [InlineData("2**3**2", 512)]
    [InlineData("2**-1*(1+3)", 2)]
    [InlineData("arccos(0) + ln(euler)", Math.PI / 2 + 1)]
    public void An_angle_is_read_as_typed(string text, double expected) =>
        Assert.Equal(expected, AngleText.Parse(text), 1e-14);

    [Theory]
    [InlineData("")]
    [InlineData("0,5")]
    [InlineData("1; 2")]
    [InlineData("1/2pi")]
    [InlineData("3/4 pi")]
    [InlineData("2^3pi")]
    [InlineData("pi//3")]
    [InlineData("NaN")]
    [InlineData("1/0")]
    [InlineData("(1")]
    public void Anything_else_is_refused(string text) =>
        Refusal.Of(ErrorId.InvalidArgument, () => AngleText.Parse(text), $"'{text}' is not an angle");
}

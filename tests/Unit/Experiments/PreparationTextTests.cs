namespace QFidelity.Tests.Experiments;

public class PreparationTextTests
{
    [Theory]
    [InlineData("x+ z-", "X+Z-")]
    [InlineData("X+,Z\u2212", "X+Z-")]
    [InlineData("+X -Z", "X+Z-")]
    [InlineData("+1", "X+Z-")]
    [InlineData("|+⟩|1⟩", "X+Z-")]
    [InlineData("=\"01\"", "Z+Z-")]
    [InlineData("01+-rl", "Z+Z-X+X-Y+Y-")]
    [InlineData("|+i>|-i>|+>", "Y+Y-X+")]
    [InlineData("H V D A R L", "Z+Z-X+X-Y+Y-")]
    [InlineData(" PSI: 01", "psi:01")]
    public void Each_spelling_gives_the_canonical_one(string text, string canonical) =>
        Assert.Equal(canonical, PreparationText.Normalize(text));

    [Theory]
    [InlineData("")]
    [InlineData("XZ")]
    [InlineData("X+Z")]
    [InlineData("+X+")]
    [InlineData("Z+1")]
    [InlineData("02")]
    [InlineData("psi:")]
    [InlineData("psi:2")]
    public void Other_text_is_refused(string text) =>
        Refusal.Of(ErrorId.InvalidCounts, () => PreparationText.Normalize(text), "X+Z-");

    [Fact]
    public void Canonical_text_is_not_copied()
    {
        string wide = string.Concat(Enumerable.Repeat("Y-", 5000));
        Assert.Same(wide, PreparationText.Normalize(wide));
        Assert.Equal(5000, PreparationText.Qubits(wide));
        Assert.Equal(3, PreparationText.Qubits("psi:010"));
    }
}

namespace QFidelity.Tests.Experiments;

/// <summary>The packed types against their own text, at sizes on both sides of a word's end.</summary>
public class PreparationTests
{
    [Fact]
    public void Preparations_read_back_compare_and_hash_as_their_text_does()
    {
        var random = new Random(1);
        foreach (int qubits in (int[])[1, 2, 3, 63, 64, 65, 130])
        {
            for (int trial = 0; trial < 200; trial++)
            {
                string first = Simulated.RandomPreparation(random, qubits);
                int shared = random.Next(qubits + 1);
                string second = first[..(2 * shared)] + Simulated.RandomPreparation(random, qubits - shared);

                Assert.Equal(first, Preparation.Parse(first).ToString());
                Assert.Equal(
                    Math.Sign(string.CompareOrdinal(first, second)),
                    Math.Sign(Preparation.Parse(first).CompareTo(Preparation.Parse(second)))
                );
                Assert.Equal(
                    first == second ? 1 : 2,
                    new HashSet<Preparation> { Preparation.Parse(first), Preparation.Parse(second) }.Count
                );
            }
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(64)]
    [InlineData(130)]
    public void A_qubit_under_the_identity_is_prepared_along_Z(int qubits)
    {
        string letters = new(new Random(1).GetItems<char>("IXYZ", qubits));
        PauliString filled = PauliString.FromLetters(letters).FilledWithZ();
        Assert.Equal(-1, filled.FirstDifference(PauliString.FromLetters(letters.Replace('I', 'Z'))));
    }

    [Theory]
    [InlineData("X+Z-")]
    [InlineData("psi:011")]
    [InlineData("Y-X+ ZXY")]
    public void A_key_reads_back(string text) => Assert.Equal(text, SettingKey.Parse(text).ToString());

    [Theory]
    [InlineData("011", "110")]
    [InlineData("10 011", "01 110")]
    [InlineData("lost", "lost")]
    public void An_outcome_reads_back_from_either_end(string text, string reversed)
    {
        Assert.Equal(text, Outcome.Parse(text).ToString());
        Assert.Equal(Outcome.Parse(reversed), Outcome.Parse(text).Reversed());
    }

    [Theory]
    [InlineData("Phi+", "00")]
    [InlineData("|Φ⁻⟩", "10")]
    [InlineData("psi_plus", "01")]
    [InlineData("$\\Psi^{-}$", "11")]
    [InlineData("PSI MINUS", "11")]
    [InlineData("psi", null)]
    [InlineData("01", null)]
    public void Bell_outcomes_are_found_by_name(string name, string? bits) =>
        Assert.Equal(bits, BellNames.Find(name)?.ToString());
}

namespace QFidelity.Simulation;

/// <summary>The chances that a bit is recorded as 1 when it is 0, and as 0 when it is 1.</summary>
internal readonly record struct Misreading(double ZeroToOne, double OneToZero)
{
    public bool IsNone => ZeroToOne == 0 && OneToZero == 0;

    public bool IsSymmetric => ZeroToOne == OneToZero;

    public double Largest => Math.Max(ZeroToOne, OneToZero);

    public double Mean => (ZeroToOne + OneToZero) / 2;

    /// <summary>The chance that this value is recorded wrongly.</summary>
    public double FlipChance(bool actual) => actual ? OneToZero : ZeroToOne;

    public double Chance(bool actual, bool recorded) =>
        actual == recorded ? 1 - FlipChance(actual) : FlipChance(actual);

    /// <summary>This misreading of a bit that has already been flipped with some chance.</summary>
    public Misreading AfterFlip(double chance) =>
        new((1 - chance) * ZeroToOne + chance * (1 - OneToZero), (1 - chance) * OneToZero + chance * (1 - ZeroToOne));
}

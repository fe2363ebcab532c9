namespace QFidelity.Estimation.Checks;

/// <summary>
/// Compares counts with what a perfect device would give, whatever design chose their preparations. Each outcome of a
/// preparation has a score whose mean is zero on random answers, and highest on a perfect device.
/// </summary>
internal abstract class Predictor
{
    /// <summary>Null for a target whose outcomes cannot be predicted cheaply.</summary>
    /// <param name="target">The target.</param>
    /// <param name="isAnnounced">Which outcomes the device announces, if not all.</param>
    /// <param name="work">Cancellation.</param>
    public static Predictor? For(Pvm target, Func<Outcome, bool>? isAnnounced, Work work)
    {
        if (target.OutcomeTarget?.Form is not { } form)
            return null;
        if (target.Qubits <= Limits.UnplannedQubits && target.OutcomeBits <= Limits.UnplannedOutcomeBits)
            return new DensePredictor(form, isAnnounced);
        return form is StabilizerBlock block && isAnnounced is null ? new ParityPredictor(block.Group(work)) : null;
    }

    /// <summary>Scores a row as if its shots had come from these preparations.</summary>
    /// <param name="row">The row.</param>
    /// <param name="sources">What was really prepared, each with its share of the row's shots.</param>
    /// <param name="read">What each outcome really was.</param>
    public abstract Agreement Compare(FitRow row, IReadOnlyList<Source> sources, Func<Outcome, Outcome> read);
}

/// <summary>A preparation that gave a share of a row's shots.</summary>
internal readonly record struct Source(Preparation Preparation, double Share = 1);

/// <summary>How closely some shots follow a perfect device.</summary>
/// <param name="Seen">The sum of their scores.</param>
/// <param name="Ideal">The mean of that sum on a perfect device.</param>
/// <param name="Squares">The sum of their squared scores.</param>
internal readonly record struct Agreement(double Seen, double Ideal, double Squares)
{
    /// <summary>1 for a perfect device and 0 for random answers; 1 − p under depolarizing noise p.</summary>
    public double Value => Ideal > 1e-9 ? Seen / Ideal : 0;

    /// <summary>At least the standard error of the value.</summary>
    public double Error => Ideal > 1e-9 ? Math.Sqrt(Squares) / Ideal : double.PositiveInfinity;

    public static Agreement operator +(Agreement a, Agreement b) =>
        new(a.Seen + b.Seen, a.Ideal + b.Ideal, a.Squares + b.Squares);
}

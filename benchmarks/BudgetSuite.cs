namespace QFidelity.Benchmarks;

/// <summary>
/// How well an error budget finds a known fault of a Bell measurement, and how seldom it finds one in noise.
/// </summary>
internal sealed class BudgetSuite : ISuite
{
    private const int Repeats = 100;
    private const double Cost = 0.04;

    private static readonly Pvm Bell = Catalogue.Bell();

    public void Run()
    {
        double angle = 2 * Math.Asin(Math.Sqrt(Cost));
        Console.WriteLine(
            $"Faults that cost {Cost}: the largest error of any row in {Repeats} plans of two million shots"
        );
        Fault("rotation of qubit 0", Behind(Unitaries.Rotation(Unitaries.Pauli("ZI"), angle)), row: 0);
        Fault("rotation of qubit 1", Behind(Unitaries.Rotation(Unitaries.Pauli("IX"), angle)), row: 1);
        Fault("stray ZX", Behind(Unitaries.Rotation(Unitaries.Pauli("ZX"), angle)), row: 2);
        Fault("dephasing", new Noise { Dephasing = (1 - Math.Sqrt(1 - 2 * Cost)) / 2 }, row: 3);

        Console.WriteLine($"Depolarizing 0.1: the {3 * Repeats} coherent rows of {Repeats} plans");
        foreach (long shots in new[] { 100, 1000, 30_000, 2_000_000, 1_000_000_000 })
        {
            ErrorBudgetEntry[] rows =
            [
                .. Budgets(new Noise { Depolarizing = 0.1 }, shots).SelectMany(budget => budget.SkipLast(1)),
            ];
            double[] ratios = Array.ConvertAll(rows, row => row.Infidelity / row.StandardError);
            Console.WriteLine(
                $"{shots, 13:N0} shots: from {ratios.Min():F1} to {ratios.Max():F1} standard errors, and "
                    + $"{rows.Count(row => row.Qasm is not null)} advise a correction"
            );
        }
    }

    private static void Fault(string name, Noise noise, int row)
    {
        var errors = Budgets(noise, 2_000_000)
            .SelectMany(budget => budget.Select((entry, index) => entry.Infidelity - (index == row ? Cost : 0)));
        Console.WriteLine($"{name, -20} {errors.Max(Math.Abs):F4}");
    }

    /// <summary>A perfect Bell measurement behind a unitary.</summary>
    private static Noise Behind(MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex> unitary)
    {
        var effects = Unitaries
            .Projectors(Bell.Form.ToDense())
            .Select(projector => unitary.ConjugateTranspose() * projector * unitary);
        return new Noise { Povm = Povm.From([.. effects.Select(effect => effect.ToRowArrays())], Work.Silent) };
    }

    private static IEnumerable<IReadOnlyList<ErrorBudgetEntry>> Budgets(Noise noise, long shots)
    {
        var options = new PlanOptions
        {
            Shots = shots,
            MaxShots = shots,
            Complete = true,
        };
        var request = new RunRequest(Bell, Runs.Device(Bell, noise), options, PreparationError.None(2));
        return Enumerable
            .Range(1, Repeats)
            .Select(seed => ErrorBudget.For(Estimator.Run(request, seed, null, Work.Silent), Work.Silent));
    }
}

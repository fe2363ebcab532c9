using static QFidelity.Tests.Support.CountTables;

namespace QFidelity.Tests.Diagnosis;

public class DiagnosisTests
{
    private static readonly Pvm Bell = Catalogue.Bell();
    private static readonly Pvm Ejm = Catalogue.Ejm(Math.PI / 4);
    private static readonly Noise Mixed = new()
    {
        Misalignment = 0.07,
        AmplitudeDamping = 0.03,
        Depolarizing = 0.02,
        GateError = 0.015,
        SingleQubitGateError = 0.004,
        ReadoutError = [0.01, 0.04],
    };

    /// <summary>From an independent brute-force model, row by row, under the mixed noise.</summary>
    private static readonly Dictionary<string, double[]> Reference = new()
    {
        ["Bell"] =
        [
            0.926171,
            0.031811,
            0.020660,
            0.021357,
            0.060918,
            0.892731,
            0.027297,
            0.019054,
            0.049124,
            0.027228,
            0.893487,
            0.030162,
            0.025537,
            0.046480,
            0.058456,
            0.869527,
        ],
        ["Ejm"] =
        [
            0.910128,
            0.036667,
            0.031350,
            0.021856,
            0.064615,
            0.882179,
            0.023445,
            0.029760,
            0.066342,
            0.016863,
            0.882222,
            0.034573,
            0.019815,
            0.063391,
            0.062083,
            0.854711,
        ],
    };

    private readonly List<string> _warnings = [];

    private Work Noting => Trials.Noting(_warnings);

    [Theory]
    [InlineData("Optimized")]
    [InlineData("Efficient")]
    [InlineData("Direct")]
    [InlineData("Global")]
    [InlineData("Unplanned")]
    public void Confusion_agrees_with_the_reference(string protocol)
    {
        foreach (var (name, target) in new[] { ("Bell", Bell), ("Ejm", Ejm) })
        {
            var rows = Diagnoser.Confusion(Run(Simulated.Device(target, Mixed), protocol, 0.002, seed: 1), Noting);
            Assert.Equal(("01", "10", null), (rows[6].Expected, rows[6].Outcome, rows[6].Bits));
            Assert.All(rows.Zip(Reference[name]), pair =>
                AssertNear(pair.Second, pair.First.Probability, pair.First.StandardError, largestError: 0.005)
            );
        }

        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("Bell", "Optimized", 0.1, null)]
    [InlineData("Ejm", "Optimized", 0.05, null)]
    [InlineData("Ejm", "Efficient", 0.1, null)]
    [InlineData("Ejm", "Direct", 0.1, null)]
    [InlineData("Bell", "Global", 0.05, null)]
    [InlineData("Ejm", "Unplanned", 0.1, null)]
    [InlineData("Ghz4", "Optimized", 0.07, null)]
    [InlineData("Ghz4", "Optimized", 0.01, 90)]
    [InlineData("Ghz4", "Efficient", 0.1, 90)]
    public void Errors_match_the_spread_over_repeated_runs(
        string name,
        string protocol,
        double precision,
        int? maxSettings
    )
    {
        const int Runs = 40;
        var device = Simulated.Device(
            name switch
            {
                "Bell" => Bell,
                "Ejm" => Ejm,
                _ => Catalogue.Ghz(4),
            },
            Mixed
        );
        var estimates = Enumerable
            .Range(0, Runs)
            .Select(seed => Run(device, protocol, precision, seed, maxSettings))
            .ToList();
        AssertSpread(
            [
                .. estimates.Select(estimate =>
                    Diagnoser
                        .Confusion(estimate, Work.Silent)
                        .Select(row => (row.Probability, row.StandardError))
                        .ToArray()
                ),
            ],
            Confusion(device)
        );
        AssertSpread(
            [
                .. estimates.Select(estimate =>
                    Diagnoser
                        .Retention(estimate, Work.Silent)
                        .Select(row => (row.Retention, row.StandardError))
                        .ToArray()
                ),
            ],
            [.. Diagnoser.Retention(estimates[0], Work.Silent).Select(row => Retention(device, row.Pauli))]
        );
    }

    [Theory]
    [InlineData("Optimized")]
    [InlineData("Efficient")]
    [InlineData("Global")]
    [InlineData("Unplanned")]
    public void Phase_noise_spares_ZZ_alone(string protocol)
    {
        var rows = Diagnoser.Retention(
            Run(Simulated.Device(Bell, new Noise { Dephasing = 0.05 }), protocol, 0.01, seed: 2),
            Noting
        );
        Assert.Equal(["XX", "YY", "ZZ"], rows.Select(row => row.Pauli));
        Assert.All(rows.Take(2), row => AssertNear(0.81, row.Retention, row.StandardError, largestError: 0.02));
        AssertNear(1, rows[2].Retention, rows[2].StandardError, largestError: 0.005);
    }

    [Theory]
    [InlineData("Optimized")]
    [InlineData("Efficient")]
    [InlineData("Unplanned")]
    public void Preparation_error_is_corrected_for(string protocol)
    {
        double[] error = [0.02, 0.06];
        SimulatedDevice clean = Simulated.Device(Ejm, Mixed);
        var estimate = Run(
            Simulated.Device(Ejm, Mixed with { PreparationError = error }),
            protocol,
            0.001,
            seed: 3,
            error: error
        );
        Assert.All(Diagnoser.Confusion(estimate, Noting).Zip(Reference["Ejm"]), pair =>
            AssertNear(pair.Second, pair.First.Probability, pair.First.StandardError, 0.005)
        );
        Assert.All(Diagnoser.Retention(estimate, Noting), row =>
            AssertNear(Retention(clean, row.Pauli), row.Retention, row.StandardError, 0.03)
        );
    }

    [Fact]
    public void A_handful_of_faultless_shots_still_leaves_an_error()
    {
        var device = Simulated.Device(Bell, new Noise());
        foreach (
            var estimate in new[]
            {
                Run(device, "Optimized", 0.1, 1),
                Run(device, "Global", 0.3, 1),
                device.Take(AllSigns("XX", "YY", "ZZ"), 1).Unplanned(Bell),
            }
        )
        {
            var errors = Diagnoser
                .Confusion(estimate, Work.Silent)
                .Select(row => row.StandardError)
                .Concat(Diagnoser.Retention(estimate, Work.Silent).Select(row => row.StandardError));
            Assert.All(errors, error => Assert.InRange(error!.Value, 1.0 / estimate.Shots, 1));
        }
    }

    [Fact]
    public void A_parity_check_has_a_row_for_each_subspace()
    {
        var device = Simulated.Device(SyndromeCircuits.Of("ZZ"), new Noise { ReadoutError = [0.02, 0.1] });
        foreach (string protocol in new[] { "Optimized", "Unplanned" })
        {
            var rows = Diagnoser.Confusion(Run(device, protocol, 0.005, seed: 4), Noting);
            Assert.All(rows.Zip([0.98, 0.02, 0.1, 0.9]), pair =>
                AssertNear(pair.Second, pair.First.Probability, pair.First.StandardError, 0.01)
            );
        }
    }

    [Fact]
    public void A_surface_code_gives_each_bit_its_two_error_rates()
    {
        double[] error = [0.004];
        var device = Simulated.Device(
            SyndromeCircuits.SurfaceCodeRound(5),
            new Noise { ReadoutError = [0.005, 0.06], PreparationError = error }
        );
        var estimate = Run(device, "Optimized", 0.02, seed: 5, error: error);
        var rows = Diagnoser.Confusion(estimate, Noting);
        Assert.Equal(
            Enumerable.Range(0, 24).SelectMany(bit => new[] { $"{bit}", $"{bit}" }),
            rows.Select(row => row.Bits)
        );
        Assert.All(rows, row =>
            AssertNear(row.Expected == "0" ? 0.005 : 0.06, row.Probability, row.StandardError, largestError: 0.1)
        );
        var strings = Diagnoser.Retention(estimate, Noting);
        Assert.Equal(SyndromeCircuits.SurfaceCode(5).Order(), strings.Take(24).Select(row => row.Pauli).Order());
        Assert.All(strings.Take(24), row => AssertNear(0.935, row.Retention, row.StandardError, largestError: 0.1));
    }

    [Fact]
    public void A_thousand_qubits_give_the_bits_that_were_tested_and_name_the_rest()
    {
        var device = Simulated.Device(Catalogue.Ghz(1000), new Noise { ReadoutError = [1e-4] });
        var estimate = Run(device, "Optimized", 0.05, seed: 6);
        var rows = Diagnoser.Confusion(estimate, Noting);
        Assert.Equal(["0", "0"], rows.Where(row => row.Probability is null).Select(row => row.Bits));
        Assert.InRange(rows.Average(row => row.Probability)!.Value, 4e-5, 1.6e-4);
        Assert.Contains("rows for bit 0:", _warnings[^1], StringComparison.Ordinal);
        Assert.Equal(
            [null, 1000],
            Diagnoser
                .Retention(estimate, Noting, top: 2)
                .Select(row => row.Retention is null ? null : (int?)row.Pauli.Length)
        );
    }

    [Theory]
    [InlineData("Optimized", 0.15)]
    [InlineData("Global", 0.02)]
    public void A_large_product_gives_each_block_its_own_matrix(string protocol, double precision)
    {
        var noise = new Noise { AmplitudeDamping = 0.05, ReadoutError = [0.01, 0.04] };
        Pvm[] blocks = [Ejm, Bell, Ejm, Bell];
        var estimate = Run(Simulated.Device(Catalogue.Join(blocks), noise), protocol, precision, seed: 7);
        var rows = Diagnoser.Confusion(estimate, Noting);
        Assert.Equal(["0,1", "2,3", "4,5", "6,7"], rows.Select(row => row.Bits).Distinct());
        Assert.All(rows.Zip(blocks.SelectMany(block => Confusion(Simulated.Device(block, noise)))), pair =>
            AssertNear(pair.Second, pair.First.Probability, pair.First.StandardError, 0.3)
        );
        var row = Assert.Single(Diagnoser.Retention(estimate, Noting), row => row.Pauli == "IIXXIIII");
        AssertNear(Retention(Simulated.Device(Bell, noise), "XX"), row.Retention, row.StandardError, 0.1);
    }

    [Fact]
    public void What_the_counts_cannot_give_is_null_with_a_reason()
    {
        Assert.All(Diagnoser.Retention(Run(Simulated.Device(Ejm, Mixed), "Global", 0.1, seed: 8), Noting), row =>
            Assert.Null(row.Retention)
        );
        Assert.Contains("own states", _warnings[^1], StringComparison.Ordinal);
        Assert.Contains(
            Diagnoser.Confusion(Run(Simulated.Device(Ejm, Mixed), "Efficient", 0.1, seed: 8, maxSettings: 4), Noting),
            row => row.Probability is null
        );
        Assert.Contains("cannot give the rows for outcome 00", _warnings[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void Rare_strings_that_were_missed_widen_the_errors()
    {
        var device = Simulated.Device(Catalogue.Ejm(1.565), Mixed);
        var rows = Diagnoser.Confusion(Run(device, "Efficient", 0.1, seed: 9), Noting);
        Assert.Contains("never tested", Assert.Single(_warnings), StringComparison.Ordinal);
        Assert.All(rows.Zip(Confusion(device)), pair =>
            AssertNear(pair.Second, pair.First.Probability, pair.First.StandardError, 0.03)
        );
    }

    private static FidelityEstimate Run(
        SimulatedDevice device,
        string protocol,
        double precision,
        long seed,
        int? maxSettings = null,
        double[]? error = null
    )
    {
        Pvm target = device.SimulatedTarget;
        if (protocol == "Unplanned")
            return device
                .Take(Tomography(target.Qubits), row => (long)((1 + row % 3) / (precision * precision)), seed)
                .Unplanned(target, error);
        var options = new PlanOptions
        {
            Protocol = Enum.Parse<Protocol>(protocol),
            Accuracy = Accuracy.From(precision, 0.9),
            Seed = seed,
            MaxSettings = maxSettings,
            MaxShots = Limits.Shots,
        };
        return Trials.Run(target, device, options, PreparationError.From(error, target.Qubits), null, Work.Silent);
    }

    /// <summary>The simulator's exact chances on the target's own states.</summary>
    private static double[] Confusion(SimulatedDevice device) =>
        [.. device.SimulatedTarget.Form.Outcomes().SelectMany(outcome => device.Chances("psi:" + outcome))];

    /// <summary>Σ_k c_k tr(V_k σ) / Σ_k c_k², from the exact chances on the string's eigenstates.</summary>
    private static double Retention(SimulatedDevice device, string pauli)
    {
        Block block = device.SimulatedTarget.Form;
        double[] coefficients = [.. block.Outcomes().Select(block.Coefficient(pauli, Work.Silent))];
        return AllSigns(pauli.Replace('I', 'Z'))
                .Sum(state =>
                    Preparation.Parse(state).Eigenvalue(PauliString.FromLetters(pauli))
                    * device.Chances(state).Zip(coefficients, (chance, c) => chance * c).Sum()
                ) / coefficients.Sum(c => c * c);
    }

    private static void AssertNear(double truth, double? value, double? error, double largestError)
    {
        Assert.InRange(error!.Value, 1e-9, largestError);
        Assert.InRange(value!.Value, truth - 4.5 * error.Value, truth + 4.5 * error.Value);
    }

    /// <summary>
    /// No entry is biased, and the errors are on the whole those seen. They may err on the large side where an entry
    /// rests on few shots.
    /// </summary>
    private static void AssertSpread((double? Value, double? Error)[][] runs, double[] truth)
    {
        var columns = truth
            .Select(
                (exact, at) =>
                    runs.Where(run => run.Length == truth.Length && run[at].Value is not null)
                        .Select(run => (Miss: run[at].Value!.Value - exact, Error: run[at].Error!.Value))
                        .ToArray()
            )
            .ToList();
        var all = columns.SelectMany(column => column).ToList();
        Assert.InRange(all.Count, truth.Length * runs.Length / 2, int.MaxValue);
        Assert.All(columns, column =>
            Assert.InRange(
                Math.Abs(column.Sum(entry => entry.Miss)),
                0,
                4.5 * Math.Sqrt(column.Sum(entry => entry.Error * entry.Error))
            )
        );
        Assert.InRange(
            Math.Sqrt(all.Sum(entry => entry.Error * entry.Error) / all.Sum(entry => entry.Miss * entry.Miss)),
            0.8,
            1.6
        );
        Assert.InRange(all.Average(entry => Math.Abs(entry.Miss) <= 2 * entry.Error ? 1 : 0), 0.9, 1);
    }
}

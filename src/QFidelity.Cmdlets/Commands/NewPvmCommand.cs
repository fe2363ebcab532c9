namespace QFidelity.Cmdlets;

/// <summary>Makes a target: the projective measurement that a device should perform.</summary>
/// <remarks>
/// Name a built-in target, or give your own as states, as stabilizer generators or as the effects of a POVM.
/// Qubit 0 is leftmost in a Pauli string and in an outcome, and is the top bit of a vector's index.
/// Import-Pvm reads a target from a circuit or a matrix file, and Join-Pvm puts targets side by side.
/// </remarks>
/// <example><code>New-Pvm Bell</code>The Bell measurement: cx 0,1 and h 0, then both qubits are read.</example>
/// <example><code>New-Pvm Ejm -Theta pi/3</code>An elegant joint measurement, two thirds of the way to a Bell measurement.</example>
/// <example><code>New-Pvm -Vector (1, '1i'), (1, '-1i') -Label 'Y basis'</code>One state for each outcome. They are normalised for you.</example>
/// <example><code>New-Pvm -Stabilizer ZZI, IZZ</code>Two parity checks on three qubits.</example>
/// <example><code>New-Pvm -Stabilizer ZZ -KeepsState</code>A parity check that must also leave the state intact.</example>
/// <example><code>(New-Pvm Mub).Effects</code>Which outcome of a dilated POVM stands for which effect.</example>
[Cmdlet(VerbsCommon.New, "Pvm", DefaultParameterSetName = nameof(Name))]
[OutputType(typeof(Pvm))]
public sealed class NewPvmCommand : QFidelityCommand
{
    /// <summary>
    /// A built-in target: Bell, Ghz, Ejm (the elegant joint measurement), Computational, Random (a Haar-random basis),
    /// or the dilated one-qubit POVMs Sic and Mub.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Name))]
    [ValidateSet("Bell", "Ghz", "Ejm", "Computational", "Random", "Sic", "Mub")]
    public string Name { get; set; } = "";

    /// <summary>The number of qubits. Ghz, Computational and Random need it.</summary>
    [Parameter(Position = 1, ParameterSetName = nameof(Name))]
    [InvariantNumber]
    public int Qubits { get; set; }

    /// <summary>
    /// The angle of Ejm in radians, as a number or as text such as pi/3. The default is 0; pi/2 gives a Bell
    /// measurement.
    /// </summary>
    [Parameter(ParameterSetName = nameof(Name))]
    [Angle]
    public double Theta { get; set; }

    /// <summary>Picks the basis of Random. Without it one is chosen, and shows in the target's name.</summary>
    [Parameter(ParameterSetName = nameof(Name))]
    [InvariantNumber]
    public long Seed { get; set; }

    /// <summary>
    /// One state for each outcome, as rows of numbers, Complex values or text such as '0.5-0.5i'. Overlaps up to 0.01
    /// count as rounding and are removed.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Vector))]
    public object Vector { get; set; } = null!;

    /// <summary>
    /// Independent commuting Pauli strings, such as XX, '-ZZ'. Outcome bit i is 0 where generator i reads +1. Fewer
    /// generators than qubits make a parity check.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Stabilizer))]
    public string[] Stabilizer { get; set; } = [];

    /// <summary>
    /// The effects of a POVM, each a matrix given by rows. The target is its dilation to a basis on more qubits.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Povm))]
    public object Povm { get; set; } = null!;

    /// <summary>
    /// Judges the state that the measurement leaves, as well as its outcomes. The state should be projected and
    /// otherwise untouched, as by a parity check or a non-demolition readout.
    /// </summary>
    [Parameter]
    public SwitchParameter KeepsState { get; set; }

    /// <summary>
    /// The qubits whose state counts afterwards, in the order of a setting's Readout. The default is all. It implies
    /// -KeepsState.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public int[]? Output { get; set; }

    /// <summary>The name that results give the target.</summary>
    [Parameter]
    public string? Label { get; set; }

    /// <summary>
    /// The outcomes that the device can announce, as bit strings in quotes or, for a Bell measurement, as Phi+, Phi-,
    /// Psi+ and Psi-. Any other result counts as lost. The fidelity is then the chance that an announcement is right.
    /// </summary>
    [Parameter]
    public string[]? Announces { get; set; }

    private protected override void Process()
    {
        Pvm target = ParameterSetName switch
        {
            nameof(Vector) => Catalogue.FromStates("Basis", MatrixValues.Rows(Vector, "-Vector", Work), Work),
            nameof(Stabilizer) => Catalogue.FromStabilizers(Stabilizer, Work),
            nameof(Povm) => Catalogue.FromPovm(MatrixValues.Matrices(Povm, "-Povm", Work), Work),
            _ => BuiltIn(),
        };
        if (KeepsState || Output is not null)
            target = Catalogue.Keeping(target, Output, Work);
        WriteObject(target.Announcing(Announces).Labelled(Label));
    }

    private Pvm BuiltIn() =>
        Name.ToUpperInvariant() switch
        {
            "BELL" => Taking([], Catalogue.Bell),
            "GHZ" => Taking([nameof(Qubits)], () => Catalogue.Ghz(Qubits)),
            "EJM" => Taking([nameof(Theta)], () => Catalogue.Ejm(Theta)),
            "COMPUTATIONAL" => Taking([nameof(Qubits)], () => Catalogue.Computational(Qubits)),
            "RANDOM" => Taking([nameof(Qubits), nameof(Seed)], () =>
                Catalogue.Random(Qubits, IsBound(nameof(Seed)) ? Seed : SeededRandom.NewSeed(), Work)
            ),
            "SIC" => Taking([], Catalogue.Sic),
            _ => Taking([], Catalogue.Mub),
        };

    private Pvm Taking(string[] parameters, Func<Pvm> make)
    {
        string[] optional = [nameof(Qubits), nameof(Theta), nameof(Seed)];
        if (optional.Except(parameters).FirstOrDefault(IsBound) is { } stray)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"-{stray} does not apply to {Name}. Leave it "
                    + $"out{(parameters is [var own, ..] ? $", or give -{own} if you meant that" : "")}."
            );
        if (parameters.Contains(nameof(Qubits)) && !IsBound(nameof(Qubits)))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"{Name} needs a size. Give one, as in New-Pvm {Name} -Qubits 3."
            );
        return make();
    }
}

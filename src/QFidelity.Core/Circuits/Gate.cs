using System.Numerics;

namespace QFidelity.Circuits;

/// <summary>Where a gate's meaning comes from.</summary>
internal enum GateKind
{
    /// <summary>One of <see cref="Gates"/>.</summary>
    Library,

    /// <summary>A file's own definition, with its parameters filled in.</summary>
    Defined,

    /// <summary>The inner gate, applied where a new first qubit is 1.</summary>
    Control,

    /// <summary>The inner gate, applied where a new first qubit is 0.</summary>
    NegativeControl,

    /// <summary>The inner gate raised to the exponent; −1 is its inverse.</summary>
    Power,
}

/// <summary>A unitary with a name and fixed angles. Immutable, and shared between operations.</summary>
internal sealed class Gate
{
    private Complex[]? _matrix;
    private Gate? _inverse;

    private Gate(GateKind kind, string name, IReadOnlyList<double> parameters, int qubits)
    {
        Kind = kind;
        Name = name;
        Parameters = parameters;
        Qubits = qubits;
    }

    public GateKind Kind { get; }

    /// <summary>The name as OpenQASM spells it, with any modifiers: cx, ctrl @ inv @ s.</summary>
    public string Name { get; }

    public IReadOnlyList<double> Parameters { get; }

    public int Qubits { get; }

    /// <summary>
    /// The same unitary as simpler gates on qubits 0 and up. Null for a modified gate and an elementary one.
    /// </summary>
    public IReadOnlyList<Operation>? Body { get; private init; }

    /// <summary>The gate under the outermost modifier.</summary>
    public Gate? Inner { get; private init; }

    public double Exponent { get; private init; } = 1;

    /// <summary>
    /// How many library gates it expands to. An empty definition still costs work, so it counts by its width.
    /// </summary>
    public double Size { get; private init; } = 1;

    /// <summary>How many definitions and modifiers lie between it and the library.</summary>
    public int Depth { get; private init; }

    /// <summary>Row-major, with the gate's first qubit as the top bit. Do not change it.</summary>
    public Complex[] Matrix =>
        _matrix ??= Kind switch
        {
            GateKind.Control or GateKind.NegativeControl => GateMatrix.Controlled(
                Inner!.Matrix,
                onOne: Kind == GateKind.Control
            ),
            GateKind.Power => GateMatrix.Power(Inner!.Matrix, Exponent),
            _ => GateMatrix.Product(Qubits, Body!),
        };

    public bool IsDiagonal => GateMatrix.IsDiagonal(Matrix);

    public Gate Inverse => _inverse ??= Raised(-1);

    /// <summary>A library gate given by its matrix.</summary>
    public static Gate Elementary(string name, IReadOnlyList<double> parameters, Complex[] matrix) =>
        new(GateKind.Library, name, parameters, int.Log2(matrix.Length) / 2) { _matrix = matrix };

    /// <summary>A library gate given by simpler ones, global phase included.</summary>
    public static Gate Composite(
        string name,
        IReadOnlyList<double> parameters,
        int qubits,
        IReadOnlyList<Operation> body
    ) => new(GateKind.Library, name, parameters, qubits) { Body = body };

    public static Gate Defined(
        string name,
        IReadOnlyList<double> parameters,
        int qubits,
        IReadOnlyList<Operation> body
    ) =>
        new Gate(GateKind.Defined, name, parameters, qubits)
        {
            Body = body,
            Size = Math.Max(
                Math.Ceiling((double)qubits / Limits.GateQubits),
                body.Sum(operation => operation.Gate.Size)
            ),
            Depth = 1 + body.Select(operation => operation.Gate.Depth).DefaultIfEmpty().Max(),
        }.WithinLimits();

    public Gate Controlled(bool onOne = true)
    {
        Limits.Check(
            Qubits + 1,
            Limits.GateQubits,
            "The qubits of a controlled gate",
            "Decompose it into smaller gates."
        );
        return new Gate(
            onOne ? GateKind.Control : GateKind.NegativeControl,
            (onOne ? "ctrl @ " : "negctrl @ ") + Name,
            Parameters,
            Qubits + 1
        )
        {
            Inner = this,
            Size = Size,
            Depth = Depth + 1,
        }.WithinLimits();
    }

    /// <summary>Any gate to a whole power; a one-qubit gate, controlled or not, to any power.</summary>
    public Gate Power(double exponent)
    {
        if (double.IsInteger(exponent) || Qubits <= 1)
            return Raised(exponent).WithinLimits();

        if (Kind is GateKind.Control or GateKind.NegativeControl)
            return Inner!.Power(exponent).Controlled(onOne: Kind == GateKind.Control);

        // A library gate such as cx is one controlled gate.
        if (this is { Kind: GateKind.Library, Body: [{ Gate.Kind: GateKind.Control } only] })
            return only.Gate.Power(exponent);

        throw new QFidelityException(
            ErrorId.InvalidFile,
            Invariant(
                $"pow({exponent}) of {Excerpt.Of(Name)} is not supported. A fractional power needs a one-qubit "
                    + $"gate, controlled or not; write this one out as gates."
            )
        );
    }

    private Gate Raised(double exponent)
    {
        string modifier = exponent == -1 ? "inv" : Invariant($"pow({exponent:R})");
        return new(GateKind.Power, $"{modifier} @ {Name}", Parameters, Qubits)
        {
            Inner = this,
            Exponent = exponent,
            Size = Size * Math.Max(1, Math.Abs(exponent)),
            Depth = Depth + 1,
        };
    }

    private Gate WithinLimits()
    {
        Limits.Check(
            Depth,
            Limits.Nesting,
            "The levels of gate definitions and modifiers",
            "Flatten the circuit before exporting it."
        );
        Limits.Check(Size, Limits.Gates, "The gates in one definition or power", "Use a shorter circuit.");
        return this;
    }
}

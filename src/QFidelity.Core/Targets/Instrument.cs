using System.Numerics;

namespace QFidelity.Targets;

/// <summary>
/// What a measurement that keeps the state should do: for each outcome k, one operator K_k from the input qubits to the
/// output qubits. With the device's Kraus operators M for k, F = Σ_k Σ_M |tr(K_k† M)|² / (d · tr K_k†K_k).
/// </summary>
internal sealed class Instrument
{
    private readonly Once<KrausForm> _kraus;

    /// <param name="operands">The operands of a tensor product, first qubits first, each as its parts.</param>
    public Instrument(IEnumerable<IReadOnlyList<InstrumentPart>> operands)
    {
        List<InstrumentPart> parts = [];
        foreach (IReadOnlyList<InstrumentPart> operand in operands)
        {
            parts.AddRange(operand.Select(part => part with { Place = AfterTheOthers(part.Place) }));
            Inputs += operand.Sum(part => part.Form.Inputs);
            Outputs += operand.Sum(part => part.Form.Outputs);
            OutcomeBits += operand.Sum(part => part.Form.OutcomeBits);
        }

        List<InstrumentPart> clifford = parts.FindAll(part => part.Form is FlowGroup);
        parts.RemoveAll(part => part.Form is FlowGroup);
        if (clifford.Count > 0)
            parts.Add(FlowGroup.Merge(clifford));
        Parts = parts;
        _kraus = new Once<KrausForm>(Multiplied);
    }

    public int Inputs { get; }

    public int Outputs { get; }

    public int OutcomeBits { get; }

    /// <summary>The independent blocks. All the Clifford ones are merged into the last.</summary>
    public IReadOnlyList<InstrumentPart> Parts { get; }

    /// <summary>The flows of the whole, or null unless all of it is Clifford.</summary>
    public FlowGroup? Flows => Parts is [{ Form: FlowGroup flows }] ? flows : null;

    /// <summary>The operators of the whole, for an instrument with few qubits and outcome bits.</summary>
    public KrausForm ToKraus(Work work) => _kraus.Get(work);

    private Placement AfterTheOthers(Placement place) =>
        new(
            Array.ConvertAll(place.Inputs, input => Inputs + input),
            Array.ConvertAll(place.Outputs, output => Outputs + output),
            Array.ConvertAll(place.Bits, bit => OutcomeBits + bit)
        );

    private KrausForm Multiplied(Work work)
    {
        KrausForm[] forms = [.. Parts.Select(part => part.Form.ToKraus(work))];
        if (forms.Length == 1)
            return forms[0];

        int[][] qubits = [.. Parts.Select(part => part.JointQubits(Inputs))];
        var operators = new Complex[]?[1 << OutcomeBits];
        for (int number = 0; number < operators.Length; number++)
        {
            var outcome = Outcome.FromNumber(number, OutcomeBits);
            Complex[]?[] factors =
            [
                .. forms.Zip(Parts, (form, part) => form.Operators[outcome.Select(part.Place.Bits).Number]),
            ];
            if (Array.TrueForAll(factors, factor => factor is not null))
                operators[number] = StateVector.Product(factors.OfType<Complex[]>().Zip(qubits), Inputs + Outputs);
        }

        return new KrausForm(Inputs, Outputs, operators);
    }
}

/// <summary>One block of an instrument, as flows or as operators.</summary>
internal abstract class InstrumentForm(int inputs, int outputs, int outcomeBits)
{
    public int Inputs => inputs;

    public int Outputs => outputs;

    public int OutcomeBits => outcomeBits;

    /// <summary>The same as operators, for a block with few qubits and outcome bits.</summary>
    public abstract KrausForm ToKraus(Work work);
}

/// <summary>A block and its place in a larger instrument.</summary>
internal sealed record InstrumentPart(InstrumentForm Form, Placement Place)
{
    /// <summary>Its inputs and outputs among those of a whole with so many inputs, the inputs coming first.</summary>
    public int[] JointQubits(int inputs) => [.. Place.Inputs, .. Place.Outputs.Select(output => inputs + output)];
}

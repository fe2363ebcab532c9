namespace QFidelity.Simulation;

/// <summary>
/// The exact fidelity of one Clifford circuit under Pauli noise with another. A flow is a product of outcome bits and
/// output letters that is certain on eigenstates of some string on the inputs. The fidelity is the mean, over the
/// target's flows, of the sign with which the device keeps each. One that the device lacks has the mean 0. So F is the
/// share of flows that both have, times the chance that the faults leave all of those with the target's signs.
/// </summary>
internal sealed class FlowFidelity
{
    /// <summary>The patterns of flips that may be listed in all.</summary>
    private const double MostPatterns = 1 << 26;

    private readonly Frame _frame;
    private readonly int[] _inputs;
    private readonly Work _work;
    private readonly int _targetFlows;
    private readonly List<Product> _shared;

    public FlowFidelity(Observables target, Observables device, Work work)
    {
        _frame = device.Frame;
        _inputs = target.Inputs;
        _work = work;

        // A product is certain where it has no X on an ancilla.
        int[] targetAncillas = target.Ancillas;
        int[] deviceAncillas = device.Ancillas;
        List<Product> flows = Vanishing(Generators(target, device), product =>
            Bits.Select(product.Target.X, targetAncillas)
        );
        _targetFlows = flows.Count;
        _shared = Vanishing(flows, Mismatch);

        ulong[] Mismatch(Product flow)
        {
            ulong[] difference = LettersOn(flow.Target, target.Inputs);
            Bits.Xor(difference, LettersOn(flow.Device, device.Inputs));
            return [.. Bits.Select(flow.Device.X, deviceAncillas), .. difference];
        }
    }

    /// <summary>
    /// Null where the faults link too many flows, or unequal readout errors meet dependent outcome bits.
    /// </summary>
    /// <param name="faults">None depends on the outcome.</param>
    /// <param name="readout">Each bit's own errors.</param>
    /// <param name="isBlind">
    /// Whether every input is replaced by I/d, which leaves only the flows that start from I.
    /// </param>
    public double? Of(Faults faults, ReadoutNoise readout, bool isBlind)
    {
        // Unequal errors shrink a bit as their mean does, and add a constant, which shows only if dropping bits from a
        // flow can give another.
        if (!readout.IsSymmetric && (_shared.Count < _targetFlows || HasDependentBits()))
            return null;

        List<Product> flows = isBlind ? Vanishing(_shared, flow => LettersOn(flow.Target, _inputs)) : _shared;
        IEnumerable<FaultSite> misreadings = Enumerable
            .Range(0, _frame.OutcomeBits)
            .GroupBy(bit => readout.Errors[bit].Mean, bit => new[] { bit })
            .SelectMany(bits => FaultSite.Flipping(bits, bits.Key, _frame.Rows));
        if (OnFlows(faults.Sites.Concat(misreadings), flows) is not { } sites)
            return null;

        ulong[] wrongSigns = Bits.Zeros(flows.Count);
        foreach (var (index, flow) in flows.Indexed())
            Bits.Set(wrongSigns, index, flow.Target.Negative != flow.Device.Negative);
        return Math.ScaleB(1, flows.Count - _targetFlows) * ChanceOf(wrongSigns, sites, flows.Count);
    }

    private static ulong[] LettersOn(PauliString pauli, int[] wires) =>
        [.. Bits.Select(pauli.X, wires), .. Bits.Select(pauli.Z, wires)];

    /// <summary>Each outcome bit, and X and Z on each output.</summary>
    private IEnumerable<Product> Generators(Observables target, Observables device)
    {
        PauliString[] ofTarget = target.Start.Rows(_work);
        PauliString[] ofDevice = device.Start.Rows(_work);
        IEnumerable<int> onOutputs = Enumerable
            .Range(0, _frame.Outputs)
            .SelectMany(output => "XZ".Select(axis => _frame.Row(output, axis)));
        foreach (int row in Enumerable.Range(0, _frame.OutcomeBits).Concat(onOutputs))
        {
            ulong[] rows = Bits.Zeros(_frame.Rows);
            Bits.Flip(rows, row);
            yield return new Product(rows, ofTarget[row], ofDevice[row]);
        }
    }

    /// <summary>
    /// Independent generators of the products on which a linear function is zero, by Gaussian elimination.
    /// </summary>
    private List<Product> Vanishing(IEnumerable<Product> generators, Func<Product, ulong[]> function)
    {
        List<Product> vanishing = [];
        Dictionary<int, (Product Product, ulong[] Value)> byPivot = [];
        foreach (Product generator in generators)
        {
            _work.Check();
            Product product = generator.Copy();
            ulong[] value = function(product);
            int pivot;
            while ((pivot = Bits.FirstShared(value, value)) >= 0 && byPivot.TryGetValue(pivot, out var earlier))
            {
                product.MultiplyBy(earlier.Product);
                Bits.Xor(value, earlier.Value);
            }

            if (pivot < 0)
                vanishing.Add(product);
            else
                byPivot[pivot] = (product, value);
        }

        return vanishing;
    }

    /// <summary>Whether some parity of outcome bits is the same on every input.</summary>
    private bool HasDependentBits()
    {
        int outcomeWords = Bits.Zeros(_frame.OutcomeBits).Length;
        return Vanishing(_shared, flow => [.. LettersOn(flow.Target, _inputs), .. flow.Rows[outcomeWords..]]).Count > 0;
    }

    /// <summary>
    /// The same sites, each with the flows that it flips in place of the rows. Null if one flips too many.
    /// </summary>
    private List<FaultSite>? OnFlows(IEnumerable<FaultSite> sites, List<Product> flows)
    {
        ulong[][] flowsOfRow = [.. Enumerable.Range(0, _frame.Rows).Select(_ => Bits.Zeros(flows.Count))];
        foreach (var (index, flow) in flows.Indexed())
        {
            foreach (int row in Bits.Ones(flow.Rows))
                Bits.Flip(flowsOfRow[row], index);
        }

        List<FaultSite> onFlows = [];
        foreach (FaultSite site in sites)
        {
            ulong[][] flips = Array.ConvertAll(site.Flips, Flipped);
            if (Array.Exists(flips, flipped => Bits.Ones(flipped).Count() > Limits.ExactFidelityBits))
                return null;
            onFlows.Add(site with { Flips = flips });
        }

        return onFlows;

        ulong[] Flipped(ulong[] rows)
        {
            _work.Check();
            ulong[] flipped = Bits.Zeros(flows.Count);
            foreach (int row in Bits.Ones(rows))
                Bits.Xor(flipped, flowsOfRow[row]);
            return flipped;
        }
    }

    /// <summary>
    /// The chance that exactly these flows are flipped: a product over the groups of flows that no site links.
    /// </summary>
    private double? ChanceOf(ulong[] flipped, List<FaultSite> sites, int flows)
    {
        var linked = new DisjointSets(flows);
        foreach (FaultSite site in sites)
            linked.Join(FlowsOf(site));

        int[][] groups = [.. Enumerable.Range(0, flows).GroupBy(linked.Find).Select(group => group.ToArray())];
        if (
            groups.Any(group => group.Length > Limits.ExactFidelityBits)
            || groups.Sum(group => Math.ScaleB(1, group.Length)) > MostPatterns
        )
            return null;

        ILookup<int, FaultSite> sitesOf = sites
            .Where(site => FlowsOf(site).Any())
            .ToLookup(site => linked.Find(FlowsOf(site).First()));
        double chance = 1;
        foreach (int[] group in groups)
            chance *= new Faults([.. sitesOf[group[0]]]).Chances(group, _work)[Faults.Pattern(flipped, group)];
        return chance;

        static IEnumerable<int> FlowsOf(FaultSite site) => site.Flips.SelectMany(Bits.Ones);
    }

    /// <summary>
    /// A product of rows of the frame, and what it is at the start of each circuit. Where two factors anticommute, both
    /// strings lose the same factor i, so their signs can still be compared.
    /// </summary>
    private sealed record Product(ulong[] Rows, PauliString Target, PauliString Device)
    {
        public void MultiplyBy(Product other)
        {
            Bits.Xor(Rows, other.Rows);
            Target.MultiplyBy(other.Target);
            Device.MultiplyBy(other.Device);
        }

        public Product Copy() => new([.. Rows], Target.Clone(), Device.Clone());
    }
}

namespace QFidelity.Formats.Counts;

/// <summary>The kind of a file of counts.</summary>
public enum CountFormat
{
    /// <summary>CSV or TSV, long or wide.</summary>
    Table,

    /// <summary>JSON from outcome to count, or a list of those.</summary>
    Dictionary,

    /// <summary>Qiskit's Result.to_dict().</summary>
    Qiskit,

    /// <summary>A Qiskit Sampler V2 result, written with RuntimeEncoder.</summary>
    QiskitSampler,

    /// <summary>An Amazon Braket task result.</summary>
    Braket,

    /// <summary>A Cirq result, written with cirq.to_json.</summary>
    Cirq,

    /// <summary>pytket's BackendResult.to_dict().</summary>
    Pytket,

    /// <summary>IonQ's probabilities under decimal keys.</summary>
    IonQ,
}

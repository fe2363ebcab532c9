namespace QFidelity.Formats.Matrices;

/// <summary>Where a matrix holds a target's states.</summary>
public enum MatrixLayout
{
    /// <summary>Row k is the state of outcome k.</summary>
    Rows,

    /// <summary>Column k is the state of outcome k, as in a matrix of eigenvectors.</summary>
    Columns,

    /// <summary>
    /// The matrix is applied and then every qubit is read, so the state of outcome k is the conjugate of row k.
    /// </summary>
    Unitary,
}

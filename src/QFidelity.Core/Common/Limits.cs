namespace QFidelity;

/// <summary>Every size limit. docs/limits.md lists them, and a test keeps the two alike.</summary>
internal static class Limits
{
    /// <summary>Qubits of a target, ancillas included.</summary>
    public const int Qubits = 10_000;

    /// <summary>Qubits of one block that is held as state vectors.</summary>
    public const int DenseQubits = 11;

    /// <summary>Amplitudes of all the dense blocks of one target.</summary>
    public const int Amplitudes = 1 << 26;

    /// <summary>Gates times 4^qubits, summed over the dense blocks of one circuit.</summary>
    public const long DenseWork = 20_000_000_000;

    /// <summary>Outcome bits of a circuit with mid-circuit measurements.</summary>
    public const int OutcomeBits = 10_000;

    /// <summary>Outcome bits of one block of such a circuit that is not Clifford.</summary>
    public const int DenseOutcomeBits = 12;

    /// <summary>Amplitudes times steps, over every result of such a block's measurements and resets.</summary>
    public const int BranchWork = 2_000_000_000;

    /// <summary>Inputs plus outputs of one block that keeps its state and is not Clifford.</summary>
    public const int KeptDenseQubits = 10;

    /// <summary>Outcomes of such a block, times 4^(inputs + outputs).</summary>
    public const int KeptCoefficients = 1 << 24;

    /// <summary>Qubits of a POVM given as matrices.</summary>
    public const int PovmQubits = 7;

    /// <summary>Qubits of a dense target whose separable bound is computed.</summary>
    public const int SeparableQubits = 8;

    /// <summary>Outcome bits of a target whose outcomes are listed one by one.</summary>
    public const int ListedOutcomeBits = 20;

    /// <summary>Outcome bits of a joined target that lists its effects.</summary>
    public const int JoinedEffectBits = 12;

    /// <summary>Qubits of a state that GetState returns.</summary>
    public const int StateQubits = 20;

    /// <summary>Qubits or classical bits that an OpenQASM file may declare, used or not.</summary>
    public const int DeclaredBits = 100_000;

    /// <summary>Gates of a circuit after every definition is expanded.</summary>
    public const int Gates = 1_000_000;

    /// <summary>Qubits that one gate with modifiers may act on.</summary>
    public const int GateQubits = 6;

    /// <summary>Values of the outcome register that are tried, to write a circuit's conditions in OpenQASM 2.</summary>
    public const int RegisterValues = 100_000;

    /// <summary>Depth of brackets, expressions, gate definitions and JSON.</summary>
    public const int Nesting = 100;

    /// <summary>Bytes of an OpenQASM or Stim file.</summary>
    public const long CircuitBytes = 32L << 20;

    /// <summary>Bytes of a file that is read whole: JSON, a matrix or a checkpoint.</summary>
    public const long FileBytes = 512L << 20;

    /// <summary>Values, names and brackets in one JSON file.</summary>
    public const int JsonTokens = 100_000_000;

    /// <summary>Bytes of a counts table, which is streamed.</summary>
    public const long TableBytes = 16L << 30;

    /// <summary>Bytes of an .xlsx workbook once it is unpacked.</summary>
    public const long WorkbookBytes = 256L << 20;

    /// <summary>Rows times columns of a worksheet, up to its last cell that is filled or formatted.</summary>
    public const int WorksheetCells = 50_000_000;

    /// <summary>Characters on one line of a table, or in one OpenQASM statement.</summary>
    public const int LineLength = 1 << 20;

    /// <summary>Bytes of one array in an SDK result after decompression.</summary>
    public const long DecompressedBytes = 256L << 20;

    /// <summary>Distinct rows of counts.</summary>
    public const int CountRows = 20_000_000;

    /// <summary>Shots of a plan, a run or a set of counts.</summary>
    public const long Shots = 4_000_000_000_000_000_000;

    /// <summary>Shots of an Optimized run, beyond which rounding would show in its interval.</summary>
    public const long BettingShots = 10_000_000_000_000;

    /// <summary>Settings of a plan or a run.</summary>
    public const int Settings = 2_000_000;

    /// <summary>Settings times qubits, of a plan or a run.</summary>
    public const int SettingQubits = 100_000_000;

    /// <summary>
    /// Arithmetic steps, roughly counted, of one simulated round whose shots cannot all be drawn at once.
    /// </summary>
    public const long SimulatorSteps = 4_000_000_000_000;

    /// <summary>Outcome bits times the distinct outcomes that one simulated setting could give.</summary>
    public const int SimulatedAnswerBits = 200_000_000;

    /// <summary>Bytes that record which outcome bits each noisy gate of a Clifford circuit can flip.</summary>
    public const long FaultBytes = 512L << 20;

    /// <summary>Outcome bits of a Clifford block that Pauli noise can flip, for its exact fidelity.</summary>
    public const int ExactFidelityBits = 24;

    /// <summary>Qubits of a target that is estimated from product inputs without a plan.</summary>
    public const int UnplannedQubits = 6;

    /// <summary>Outcome bits of such a target.</summary>
    public const int UnplannedOutcomeBits = 8;

    /// <summary>Inputs plus outputs of such a target that keeps its state.</summary>
    public const int UnplannedKeptQubits = 8;

    /// <summary>Qubits of a target whose preparations are tested against each other.</summary>
    public const int CheckedQubits = 8;

    /// <summary>Estimates in one report.</summary>
    public const int ReportedEstimates = 1000;

    /// <summary>Bytes of all the circuits of an exported plan.</summary>
    public const long ExportedBytes = 4L << 30;

    /// <summary>Qubits of a target, or of one of its blocks, that gets a whole confusion matrix.</summary>
    public const int ConfusionQubits = 6;

    /// <summary>Qubits of a block to which -Physical fits a real measurement.</summary>
    public const int PhysicalQubits = 4;

    /// <summary>Qubits of a block for -Complete and an error budget.</summary>
    public const int CompleteQubits = 3;

    /// <summary>Pauli strings whose retention -Top may ask for.</summary>
    public const int RetainedStrings = 100_000;

    /// <summary>Throws LimitExceeded when <paramref name="value"/> is above <paramref name="limit"/>.</summary>
    /// <param name="value">The size asked for.</param>
    /// <param name="limit">One of the limits above.</param>
    /// <param name="subject">What is counted, as the start of a sentence: "The gates in bell.qasm".</param>
    /// <param name="advice">A sentence on what would fit.</param>
    public static void Check(double value, double limit, string subject, string advice)
    {
        if (value > limit)
            throw new QFidelityException(
                ErrorId.LimitExceeded,
                Invariant($"{subject} come to {value:N0}, and the limit is {limit:N0}. {advice}")
            );
    }
}

namespace QFidelity.Formats.Results;

/// <summary>The bits that the outputs read, for a target that keeps its state.</summary>
internal static class FinalBits
{
    /// <summary>The register that exported circuits read them into.</summary>
    public const string RegisterName = "final";

    public static bool AreIn(ClassicalRegister register) => NamedBits.RegisterOf(register.Name) == RegisterName;

    /// <summary>Where the outputs were read, their bits come last.</summary>
    public static void SplitOff(MatchedResult answer, CountReading reading)
    {
        int finalBits = answer.FinalWidth;
        if (finalBits == 0)
        {
            CheckNoneIsLost(answer.Result, reading);
            return;
        }

        int width = answer.Width;
        int outcomeBits = reading.Options.OutcomeBits ?? Math.Max(1, width - finalBits);
        if (width != outcomeBits + finalBits)
        {
            throw answer.Result.Invalid(
                Invariant(
                    $"a shot has {width} bits, and should have {outcomeBits} of the outcome and {finalBits} of the "
                        + $"final readout. Save both registers together, as join_data() does in Qiskit."
                ),
                ErrorId.QubitMismatch
            );
        }

        answer.Circuit.Respell(bits => bits.Insert(outcomeBits, " "));
    }

    private static void CheckNoneIsLost(CircuitResult result, CountReading reading)
    {
        if (reading.Options.FinalBits > 0)
        {
            throw result.Invalid(
                "the target keeps its state, and a preparation alone does not say how the outputs were read. "
                    + "Save each result under its circuit's name.",
                ErrorId.IncompleteCounts
            );
        }

        if (reading.Options.OutcomeBits is null && result.Registers.Any(AreIn))
        {
            reading.WarnOnce(
                "final",
                $"{result.Where}: nothing says along which axes the register final was read, so its bits are taken "
                    + $"as part of the outcome. For a target that keeps its state, give -Plan."
            );
        }
    }
}

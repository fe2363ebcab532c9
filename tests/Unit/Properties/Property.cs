using System.Globalization;
using CsCheck;

namespace QFidelity.Tests.Properties;

/// <summary>
/// Checks a property on generated cases, the same ones in every run. The Fuzz task of build.ps1 sets another seed, and
/// multiplies the cases.
/// </summary>
internal static class Property
{
    /// <summary>The value of the trait Category by which the Fuzz task finds these tests.</summary>
    public const string Category = "Property";

    private const int ShrinkingSeconds = 10;

    private static readonly ulong Seed = Setting("QFIDELITY_FUZZ_SEED");
    private static readonly int Scale = (int)Setting("QFIDELITY_FUZZ_SCALE");

    /// <summary>
    /// CsCheck's seed fixes only its first case, so each case gets a call of its own. A failure is then shrunk.
    /// </summary>
    public static void Holds<T>(
        this Gen<T> generator,
        int cases,
        Action<T> assert,
        Func<T, string>? print = null,
        int stream = 0
    )
    {
        var seeds = new PCG((uint)stream + 1, Seed);
        for (int done = 0; done < cases * Scale; done++)
        {
            string seed = new PCG(1, seeds.Next64()).ToString();
            try
            {
                generator.Sample(assert, seed: seed, iter: 1, threads: 1, print: print);
            }
            catch (CsCheckException)
            {
                generator.Sample(assert, seed: seed, time: ShrinkingSeconds, threads: 1, print: print);
                throw;
            }
        }
    }

    public static void Holds<T1, T2>(this Gen<(T1, T2)> generator, int cases, Action<T1, T2> assert) =>
        generator.Holds(cases, values => assert(values.Item1, values.Item2));

    private static ulong Setting(string name) =>
        ulong.Parse(Environment.GetEnvironmentVariable(name) ?? "1", CultureInfo.InvariantCulture);
}

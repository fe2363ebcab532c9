namespace QFidelity.Tests.Support;

/// <summary>Theory data with every value of one list beside every value of another.</summary>
public sealed class AllPairs<TFirst, TSecond> : TheoryData<TFirst, TSecond>
{
    public AllPairs(TFirst[] firsts, TSecond[] seconds)
    {
        foreach (TFirst first in firsts)
            Array.ForEach(seconds, second => Add(first, second));
    }
}

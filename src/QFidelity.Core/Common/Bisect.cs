namespace QFidelity;

internal static class Bisect
{
    /// <summary>
    /// The furthest point found, going from <paramref name="from"/> toward <paramref name="to"/>, where a condition
    /// still holds. Unlike a root finder's result it always lies on the safe side of the boundary, and is
    /// <paramref name="from"/> if the condition never holds.
    /// </summary>
    public static double Last(double from, double to, int steps, Func<double, bool> holds)
    {
        for (int step = 0; step < steps; step++)
        {
            double middle = (from + to) / 2;
            (from, to) = holds(middle) ? (middle, to) : (from, middle);
        }

        return from;
    }
}

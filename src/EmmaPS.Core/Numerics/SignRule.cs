namespace EmmaPS;

/// <summary>The one rule for the sign of an eigenvector: its entry of largest magnitude is positive.</summary>
internal static class SignRule
{
    /// <summary>
    /// Magnitudes this close count as tied, so that rounding cannot flip a symmetric vector; the first wins.
    /// </summary>
    private const double Tie = 1e-6;

    /// <summary>The position of the entry that decides the sign.</summary>
    public static int Pivot(ReadOnlySpan<double> vector)
    {
        double largest = 0;
        foreach (double value in vector)
            largest = double.MaxNative(largest, Math.Abs(value));
        int position = 0;
        while (Math.Abs(vector[position]) < largest * (1 - Tie))
            position++;
        return position;
    }

    /// <summary>The factor, 1 or −1, that makes the vector obey the rule.</summary>
    public static double Of(ReadOnlySpan<double> vector) => vector[Pivot(vector)] < 0 ? -1 : 1;
}

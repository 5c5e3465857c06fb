using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The eigenproblem of a small symmetric tridiagonal matrix, by QL sweeps with Wilkinson's shift.
/// </summary>
internal sealed class ImplicitQl
{
    /// <summary>The square of a shorter length is close to underflow, so it defines no rotation.</summary>
    private const double ShortestLength = 1e-150;

    /// <summary>A guard against an endless loop: with this shift, an eigenvalue takes a few sweeps.</summary>
    private const int MostSweepsPerValue = 60;

    private readonly double[] diagonal;
    private readonly double[] coupling;
    private readonly DenseMatrix basis;

    private ImplicitQl(double[] diagonal, double[] offDiagonal, DenseMatrix basis)
    {
        this.diagonal = [.. diagonal];
        coupling = [.. offDiagonal];
        this.basis = basis;
    }

    /// <summary>
    /// The eigenvalues, in no order. The rows of <paramref name="basis"/> are rotated into their eigenvectors.
    /// A coupling of up to <paramref name="negligible"/> counts as none.
    /// </summary>
    public static double[] Diagonalize(double[] diagonal, double[] offDiagonal, DenseMatrix basis, double negligible)
    {
        var solver = new ImplicitQl(diagonal, offDiagonal, basis);
        for (int top = 0; top < diagonal.Length; top++)
        {
            for (int sweep = 0; Math.Abs(solver.coupling[top]) > negligible; sweep++)
            {
                if (sweep == MostSweepsPerValue)
                    throw new InvalidOperationException("The QL iteration did not converge.");
                int bottom = top + 1;
                while (Math.Abs(solver.coupling[bottom]) > negligible)
                    bottom++;
                solver.Sweep(top, bottom);
            }
        }

        return solver.diagonal;
    }

    /// <summary>A plane rotation of two rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> upper, Span<double> lower, double cosine, double sine)
    {
        for (int i = 0; i < upper.Length; i++)
        {
            double old = upper[i];
            upper[i] = cosine * old - sine * lower[i];
            lower[i] = sine * old + cosine * lower[i];
        }
    }

    /// <summary>
    /// One shifted step on rows top to bottom: the first rotation makes a bulge, and the others chase it out at the
    /// top.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int top, int bottom)
    {
        double gap = (diagonal[top + 1] - diagonal[top]) / (2 * coupling[top]);
        double shift = diagonal[top] - coupling[top] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));
        double pivot = diagonal[bottom] - shift;
        double bulge = coupling[bottom - 1];
        coupling[bottom] = 0;
        for (int i = bottom - 1; i >= top; i--)
        {
            double length = Math.Sqrt(pivot * pivot + bulge * bulge);
            var (cosine, sine) = length > ShortestLength ? (pivot / length, bulge / length) : (1, 0);
            if (i < bottom - 1)
                coupling[i + 1] = cosine * pivot + sine * bulge;
            double mixed = sine * (diagonal[i] - diagonal[i + 1]) + 2 * cosine * coupling[i];
            diagonal[i] -= sine * mixed;
            diagonal[i + 1] += sine * mixed;
            pivot = cosine * mixed - coupling[i];
            coupling[i] = pivot;
            Rotate(basis.Row(i), basis.Row(i + 1), cosine, sine);
            if (i == top)
                break;
            bulge = sine * coupling[i - 1];
            coupling[i - 1] *= cosine;
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmmaPS;

/// <summary>
/// The eigenproblem of a symmetric tridiagonal matrix, by QL sweeps with Wilkinson's shift. The plane rotations of many
/// sweeps are gathered and then applied to one strip of the vectors at a time, which stays in the cache meanwhile.
/// </summary>
internal sealed class ImplicitQl
{
    /// <summary>The spacing of doubles at 1.</summary>
    private const double Epsilon = 1.0 / (1L << 52);

    /// <summary>The square of a shorter length is close to underflow, so it defines no rotation.</summary>
    private const double ShortestLength = 1e-150;

    /// <summary>A guard against an endless loop: with this shift, an eigenvalue takes a few sweeps.</summary>
    private const int MostSweepsPerValue = 60;

    /// <summary>Their cosines and sines take 512 kB.</summary>
    private const int RotationsPerBatch = 1 << 15;

    private readonly double[] diagonal;
    private readonly double[] coupling;
    private readonly List<(double Cosine, double Sine)> rotations = [];
    private readonly List<(int Top, int Bottom)> sweeps = [];

    private ImplicitQl(double[] diagonal, double[] offDiagonal)
    {
        this.diagonal = [.. diagonal];
        coupling = [.. offDiagonal];
    }

    /// <summary>
    /// The eigenvalues, in no order. The rows of <paramref name="basis"/> are rotated into their eigenvectors.
    /// </summary>
    public static double[] Diagonalize(double[] diagonal, double[] offDiagonal, DenseMatrix basis, RunContext run)
    {
        int size = diagonal.Length;
        var solver = new ImplicitQl(diagonal, offDiagonal);
        var vectors = new StripMatrix(size, size);
        vectors.Fill(basis, 0, size);
        double largest = diagonal.Concat(offDiagonal).Select(Math.Abs).DefaultIfEmpty().Max();
        double negligible = Epsilon * largest;
        for (int top = 0; top < size; top++)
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

            if (solver.rotations.Count >= RotationsPerBatch || top == size - 1)
                solver.Flush(vectors, run);
        }

        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                basis[row, column] = vectors[row, column];
        }

        return solver.diagonal;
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
            rotations.Add((cosine, sine));
            if (i == top)
                break;
            bulge = sine * coupling[i - 1];
            coupling[i - 1] *= cosine;
        }

        sweeps.Add((top, bottom));
    }

    private void Flush(StripMatrix vectors, RunContext run)
    {
        run.For(vectors.StripCount, strip =>
        {
            ref double first = ref vectors[0, strip * StripMatrix.StripWidth];
            if (Simd.Widest == SimdWidth.Bits512)
                Rotate<Simd512<double>>(ref first);
            else if (Simd.Widest == SimdWidth.Bits256)
                Rotate<Simd256<double>>(ref first);
            else
                Rotate<Simd128<double>>(ref first);
        });
        rotations.Clear();
        sweeps.Clear();
    }

    /// <summary>The row that two successive rotations share is carried in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rotate<TVector>(ref double strip)
        where TVector : struct, ISimd<TVector, double>
    {
        var all = CollectionsMarshal.AsSpan(rotations);
        for (int column = 0; column < StripMatrix.StripWidth; column += 3 * TVector.Count)
        {
            int next = 0;
            foreach (var (top, bottom) in CollectionsMarshal.AsSpan(sweeps))
            {
                ref double row = ref Unsafe.Add(ref strip, bottom * StripMatrix.StripWidth + column);
                TVector first = TVector.Load(in row, 0);
                TVector second = TVector.Load(in row, TVector.Count);
                TVector third = TVector.Load(in row, 2 * TVector.Count);
                foreach (var rotation in all.Slice(next, bottom - top))
                {
                    TVector cosine = TVector.Broadcast(rotation.Cosine);
                    TVector sine = TVector.Broadcast(rotation.Sine);
                    TVector minusSine = default(TVector) - sine;
                    row = ref Unsafe.Subtract(ref row, StripMatrix.StripWidth);
                    first = Turn(ref row, 0, first, cosine, sine, minusSine);
                    second = Turn(ref row, TVector.Count, second, cosine, sine, minusSine);
                    third = Turn(ref row, 2 * TVector.Count, third, cosine, sine, minusSine);
                }

                first.Store(ref row, 0);
                second.Store(ref row, TVector.Count);
                third.Store(ref row, 2 * TVector.Count);
                next += bottom - top;
            }
        }
    }

    /// <summary>Stores the lower of the two rotated rows, and returns the upper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Turn<TVector>(
        ref double row,
        nint offset,
        TVector lower,
        TVector cosine,
        TVector sine,
        TVector minusSine
    )
        where TVector : struct, ISimd<TVector, double>
    {
        var upper = TVector.Load(in row, offset);
        TVector.MultiplyAdd(sine, upper, cosine * lower).Store(ref row, offset + StripMatrix.StripWidth);
        return TVector.MultiplyAdd(minusSine, lower, cosine * upper);
    }
}

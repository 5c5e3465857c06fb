using System.Numerics;

namespace EmmaPS.Tests;

public class SpectrumTests
{
    [Fact]
    public void TimesArePhysical()
    {
        var model = Chains.Model(
            StateMatrix.FromRows(
                [
                    [0.9, 0.1],
                    [0.2, 0.8],
                ],
                ""
            ),
            5,
            new Timing(0.2, "ns")
        );
        Expect.Close([2.8037], Chains.Timescales(model, 1), 5e-5);
        Expect.Close(
            [10, 5, 0.1],
            [Chains.PassageTime(model, 0, 1), Chains.PassageTime(model, 1, 0), Chains.Flux(model, [0], [1]).Rate],
            1e-12
        );
        Expect.Close(
            [10, 5],
            StatePopulation.Of(model, null, default, 0.95, new RunContext()).Select(row => row.Lifetime),
            1e-12
        );
    }

    /// <summary>Dense, Lanczos, and shift-and-invert.</summary>
    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    [InlineData(20_000)]
    public void AWalkOnALineHasCosineModes(int size)
    {
        var spectrum = new Spectrum(Chains.Model(Chains.Line(size, _ => 0.25)).Chain, 4, new RunContext());
        Expect.Close(
            [.. Enumerable.Range(0, 4).Select(k => Math.Pow(Math.Sin(Math.PI * k / (2 * size)), 2))],
            spectrum.Values.Select(value => 1 - value.Real),
            relative: 1e-5
        );
        Expect.Close(
            Enumerable.Range(0, size).Select(i => Math.Sqrt(2) * Math.Cos(Math.PI * (i + 0.5) / size)),
            spectrum.Right[1].Select(value => value.Real),
            1e-6
        );
    }

    [Theory]
    [InlineData(12)]
    [InlineData(200)]
    [InlineData(6000)]
    public void DoubleEigenvaluesAreFoundTwice(int size) =>
        Expect.Close(
            new[] { 0, 1, 1, 2, 2 }.Select(k => Math.Pow(Math.Sin(Math.PI * k / size), 2)),
            new Spectrum(Chains.Model(Chains.Ring(size, 0.25, 0.25)).Chain, 5, new RunContext()).Values.Select(value =>
                1 - value.Real
            ),
            relative: 1e-6
        );

    [Theory]
    [InlineData(11)]
    [InlineData(151)]
    [InlineData(5001)]
    public void AnOscillationRanksByMagnitude(int size)
    {
        var chain = Chains.Model(Chains.Ring(size, 0.5, 0.5)).Chain;
        Expect.Close(-Math.Cos(Math.PI / size), new Spectrum(chain, 2, new RunContext()).Values[1].Real, 1e-12);
        Expect.Close(
            Math.Cos(2 * Math.PI / size),
            new Spectrum(chain, 2, new RunContext(), SpectrumOrder.RealPart).Values[1].Real,
            1e-12
        );
    }

    [Theory]
    [InlineData(3)]
    [InlineData(120)]
    [InlineData(3000)]
    public void ADrivenRingHasComplexPairs(int size)
    {
        var chain = Chains.Model(Chains.Ring(size, 0.2, 0.05)).Chain;
        var spectrum = new Spectrum(chain, 2, new RunContext());
        var turn = Complex.FromPolarCoordinates(1, 2 * Math.PI / size);
        var expected = 0.75 + 0.2 * turn + 0.05 / turn;
        Expect.Close(
            [0, 0],
            [(spectrum.Values[1] - expected).Magnitude, (spectrum.Values[2] - Complex.Conjugate(expected)).Magnitude],
            1e-10
        );
        AreEigenvectors(chain, spectrum);
    }

    [Theory]
    [InlineData(Estimator.Reversible)]
    [InlineData(Estimator.NonReversible)]
    public void LeftAndRightVectorsAreDual(Estimator estimator) =>
        Chains.Counts.ForAll(
            counts =>
            {
                var chain = Chains.Estimate(counts, new() { Estimator = estimator }).Chain;
                AreEigenvectors(chain, new Spectrum(chain, counts.Length, new RunContext()));
            },
            cases: 25
        );

    [Theory]
    [InlineData(Estimator.Reversible)]
    [InlineData(Estimator.NonReversible)]
    public void KrylovAgreesWithTheDenseSolver(Estimator estimator)
    {
        var random = new RandomStream(5);
        var counts = DenseMatrix.Create(130, 130, (i, j) =>
            random.NextDouble() < (i / 40 == j / 40 ? 0.3 : 0.01) ? random.Next(20) + 1 : 0
        );
        var chain = Chains.Estimate(counts.ToRows(), new() { Estimator = estimator }).Chain;
        var few = new Spectrum(chain, 7, new RunContext());
        Assert.All(few.Values.Zip(new Spectrum(chain, 130, new RunContext()).Values), pair =>
            Expect.Close(0, (pair.First - pair.Second).Magnitude, 1e-10)
        );
        AreEigenvectors(chain, few);
    }

    [Fact]
    public void ALargeMatrixOfRankOneHasOnlyZeros()
    {
        var chain = Chains.Model(SparseMatrix.FromDense(DenseMatrix.Create(100, 100, (_, _) => 0.01))).Chain;
        Expect.Close(
            [1, 0, 0, 0],
            new Spectrum(chain, 4, new RunContext()).Values.Select(value => value.Magnitude),
            1e-12
        );
    }

    [Fact]
    public void ADefectiveMatrixHasNoLeftVectors()
    {
        var chain = Chains.Model([0.5, 0.5, 0], [0, 0, 1], [0.5, 0.5, 0]).Chain;
        var shift = Chains.Model([0.5, 0.5, 0, 0], [0, 0, 0.5, 0.5], [0.5, 0.5, 0, 0], [0, 0, 0.5, 0.5]).Chain;
        AreEigenvectors(chain, new Spectrum(chain, 3, new RunContext()));
        Expect.Error("DefectiveMatrix", () => new Spectrum(shift, 4, new RunContext()).Left(new RunContext()));
    }

    private static void AreEigenvectors(MarkovChain chain, Spectrum spectrum)
    {
        var left = spectrum.Left(new RunContext());
        foreach (var (k, right) in spectrum.Right.Index())
        {
            Complex[] forward = new Complex[chain.Size],
                backward = new Complex[chain.Size];
            foreach (var (i, j, p) in chain.Matrix.Entries())
            {
                forward[i] += p * right[j];
                backward[j] += p * left[k][i];
            }

            Expect.Close(
                0,
                right
                    .Select(
                        (value, i) =>
                            (forward[i] - spectrum.Values[k] * value).Magnitude
                            + (backward[i] - spectrum.Values[k] * left[k][i]).Magnitude
                    )
                    .Max(),
                1e-8
            );
            Expect.Close(
                1,
                right.Select((value, i) => chain.Stationary[i] * value.Magnitude * value.Magnitude).Sum(),
                1e-10
            );
            Expect.Close(right.Max(value => value.Magnitude), right.Max(value => value.Real), relative: 1e-6);
            foreach (var (l, dual) in left.Index())
            {
                Expect.Close(
                    0,
                    (dual.Zip(right, Complex.Multiply).Aggregate(Complex.Add) - (k == l ? 1 : 0)).Magnitude,
                    1e-8
                );
            }
        }
    }
}

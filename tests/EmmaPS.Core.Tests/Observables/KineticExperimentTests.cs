using CsCheck;

namespace EmmaPS.Tests;

public class KineticExperimentTests
{
    private static readonly RunContext Run = new();

    /// <summary>π = (2/3, 1/3) and λ = 0.7.</summary>
    private static readonly MarkovModel TwoStates = Model([
        [0.9, 0.1],
        [0.2, 0.8],
    ]);

    [Theory]
    [InlineData(CurveMethod.Direct)]
    [InlineData(CurveMethod.Spectral)]
    public void TwoStatesHaveTheClosedForms(CurveMethod method)
    {
        int[] steps = [5, 0, 1, 5];
        void Check(KineticExperiment experiment, double level, double amplitude) =>
            Expect.Close(
                steps.Select(k => level + amplitude * Math.Pow(0.7, k)),
                Values(experiment, steps, method),
                1e-12
            );
        Check(KineticExperiment.Correlation(TwoStates, [1, 4], [1, 4]), 4, 2);
        Check(KineticExperiment.Correlation(TwoStates, [1, 4], [3, 0]), 4, -2);
        Check(KineticExperiment.Correlation(TwoStates, [1, 4], [3, 0], normalize: true), 0, -1);
        Check(KineticExperiment.Relaxation(TwoStates, [0, 1], [1, 4], Run), 2, 2);
        Check(KineticExperiment.Release(TwoStates, [0], [1, 4]), 2, -1);

        // At half the temperature the odds of 2 to 1 are 4 to 1.
        Check(KineticExperiment.TemperatureJump(TwoStates, 150, 300, [1, 4]), 2, -0.4);
    }

    [Fact]
    public void TheSecondObservableIsTheLaterOne()
    {
        var cycle = Model([
            [0.8, 0.2, 0],
            [0, 0.8, 0.2],
            [0.2, 0, 0.8],
        ]);
        Expect.Close(
            [0.2 / 3],
            Values(KineticExperiment.Correlation(cycle, [1, 0, 0], [0, 1, 0]), [1], CurveMethod.Spectral),
            1e-12
        );
        Expect.Close(
            [0],
            Values(KineticExperiment.Correlation(cycle, [0, 1, 0], [1, 0, 0]), [1], CurveMethod.Spectral),
            1e-12
        );
    }

    [Fact]
    public void BothMethodsAgreeWithoutDetailedBalance() =>
        Gen.Int[2, 30]
            .Select(Gen.Int)
            .ForAll(input =>
            {
                var random = new RandomStream(input.Item2);
                double[] Draw() => [.. Enumerable.Range(0, input.Item1).Select(_ => Math.Pow(random.NextDouble(), 6))];
                var model = Model([.. Draw().Select(_ => VectorMath.ToDistribution(Draw()))]);
                foreach (
                    var experiment in new[]
                    {
                        KineticExperiment.Correlation(model, Draw(), Draw()),
                        KineticExperiment.Relaxation(model, Draw(), Draw(), Run),
                    }
                )
                {
                    double[] direct = Values(experiment, [0, 1, 2, 7, 300], CurveMethod.Direct);
                    Expect.Close(direct, Values(experiment, [0, 1, 2, 7, 300], CurveMethod.Spectral), 1e-9);
                    Expect.Close(direct[0], experiment.Fingerprint(null, 0.95, Run).Sum(peak => peak.Amplitude), 1e-9);
                }
            });

    [Fact]
    public void BillionsOfStepsKeepTheirDigits()
    {
        var slow = Model([
            [1 - 1e-9, 1e-9],
            [1e-9, 1 - 1e-9],
        ]);
        Expect.Close(
            [Math.Exp(-0.002), Math.Exp(-4)],
            Values(KineticExperiment.Release(slow, [0], [1, -1]), [1_000_000, 2_000_000_000], CurveMethod.Direct),
            relative: 1e-7
        );
    }

    /// <summary>
    /// On an even walk between two walls, cos(π m (i + ½) / n) is an eigenvector. Steps of ½ give eigenvalues near −1.
    /// </summary>
    [Theory]
    [InlineData(0.25, 1)]
    [InlineData(0.25, 7)]
    [InlineData(0.5, 599)]
    public void ALongWalkHasItsClosedFormAtEveryStep(double link, int mode)
    {
        const int Size = 600;
        int[] steps = [0, 1, 2, 99, 100, 101, 3001, 200_000];
        double[] wave = [.. Enumerable.Range(0, Size).Select(i => Math.Cos(Math.PI * mode * (i + 0.5) / Size))];
        double eigenvalue = 1 - 4 * link * Math.Pow(Math.Sin(Math.PI * mode / (2 * Size)), 2);
        var model = Chains.Model(Chains.Line(Size, _ => link));
        var expected = steps.Select(step => wave[200] * Math.Pow(eigenvalue, step));
        double[] start = model.Chain.Indicator([200]);
        Expect.Close(expected, ChebyshevSeries.Signal(model.Chain.Matrix, start, wave, steps, Run), 1e-10);
        Expect.Close(expected, Values(KineticExperiment.Release(model, [200], wave), steps, CurveMethod.Direct), 1e-10);
    }

    /// <summary>Far from the walls, the mean position moves by 0.3 − 0.25 at every step.</summary>
    [Fact]
    public void AStartInAVeryRareStateKeepsItsDigits()
    {
        const int Size = 2000;
        MatrixEntry[] Moves(int i) => [new(i, i + 1, 0.3), new(i, i - 1, 0.25)];
        var model = Chains.Model(Chains.Moves(Size, Enumerable.Range(0, Size).SelectMany(Moves)));
        Assert.True(model.Chain.IsReversible);
        double[] position = [.. Enumerable.Range(0, Size).Select(i => (double)i)];
        var experiment = KineticExperiment.Release(model, [400], position);
        Expect.Close([400 + 0.05 * 10_000], Values(experiment, [10_000], CurveMethod.Direct), relative: 1e-11);
    }

    [Fact]
    public void ASymmetricObservableDoesNotSeeTheAntisymmetricProcess()
    {
        var chain = Model([
            [0.9, 0.1, 0],
            [0.1, 0.8, 0.1],
            [0, 0.1, 0.9],
        ]);
        var peaks = KineticExperiment.Correlation(chain, [0, 1, 0], [0, 1, 0]).Fingerprint(null, 0.95, Run).ToList();
        Expect.Close([1.0 / 9, 0, 2.0 / 9], peaks.Select(peak => peak.Amplitude), 1e-12);
        Assert.Equal(double.PositiveInfinity, peaks[0].Timescale);
        Expect.Close([-1 / Math.Log(0.9), -1 / Math.Log(0.7)], peaks.Skip(1).Select(peak => peak.Timescale), 1e-10);
    }

    private static MarkovModel Model(double[][] rows) =>
        new(
            StateIndex.Consecutive(rows.Length),
            MarkovChain.FromMatrix(SparseMatrix.FromDense(DenseMatrix.FromRows(rows)), Run),
            1,
            Timing.Frames
        );

    private static double[] Values(KineticExperiment experiment, int[] steps, CurveMethod method) =>
        [.. experiment.Curve(steps, method, null, 0.95, Run).Select(point => point.Value)];
}

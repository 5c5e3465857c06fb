namespace EmmaPS.Tests;

/// <summary>
/// On two states with π = (2/3, 1/3) and the eigenvalue 0.7, every curve is end + (start − end) 0.7ᵏ.
/// </summary>
public class MmCommandObservableTests : MmCommandTest
{
    private const string Observe = "mm_observables -i T";

    public MmCommandObservableTests()
    {
        // State 1 is not connected, so its values must play no part.
        Write("T", "SPARSE 3 3\n0 0 0.9\n0 2 0.1\n2 0 0.2\n2 2 0.8\n");
        WriteColumn("a", "1 99 4");
        WriteColumn("b", "3 99 0");
        WriteColumn("p0", "0 0 1");
    }

    [Fact]
    public void TheExpectationIsOneNumber()
    {
        Expect.Close([2], Assert.Single(Parse(Run($"{Observe} -expectation a"))), 1e-12);
        Expect.Close([2], Assert.Single(Parse(Run($"{Observe} -expectation a -relax 1"))), 1e-12);
        Warned("-relax has no effect");
    }

    [Theory]
    [InlineData("-perturbation p0 a", 4, 2)]
    [InlineData("-Tjump 150 300 a", 0.8 + 0.2 * 4, 2)]
    [InlineData("-autocorrelation a", 6, 4)]
    [InlineData("-crosscorrelation a b", 2, 4)]
    public void EachExperimentDecaysWithTheSecondEigenvalue(string experiment, double start, double end)
    {
        foreach (string mode in new[] { "-relax", "-relaxspectral" })
        {
            Expect.Close(
                [0, start, 5, end + (start - end) * Math.Pow(0.7, 5)],
                Parse(Run($"{Observe} {experiment} {mode} \"0 5\"")).SelectMany(row => row),
                1e-12
            );
        }

        var peaks = Parse(Run($"{Observe} {experiment} -fingerprint"));
        Assert.Equal(double.PositiveInfinity, peaks[0][0]);
        Expect.Close([end, -1 / Math.Log(0.7), start - end], [peaks[0][1], .. peaks[1]], 1e-12);
    }

    [Theory]
    [InlineData("-relax \"1 7 3\"", "1 7 3")]
    [InlineData("-relax 1 7 3", "1 4 7")]
    [InlineData("-relaxspectral 0.0 5.0 2.0", "0 2 4")]
    [InlineData("-relax 1 2 5 10", "1 2 5 10")]
    [InlineData("-relax 1,2,5", "1 2 5")]
    public void ThreeSeparateTimesAreARange(string mode, string times) =>
        Assert.Equal(Parse([times])[0], Parse(Run($"{Observe} -autocorrelation a {mode}")).Select(row => row[0]));

    [Fact]
    public void TheDefaultIsADirectCurve() =>
        Assert.Equal(Run($"{Observe} -autocorrelation a -relax 0 100 1"), Run($"{Observe} -autocorrelation a"));

    [Fact]
    public void TheCrossCorrelationRunsFromTheFirstObservableToTheSecond()
    {
        Write("T", "0.8 0.2 0\n0 0.8 0.2\n0.2 0 0.8\n");
        WriteColumn("a", "1 0 0");
        WriteColumn("b", "0 1 0");
        Expect.Close([1, 0.2 / 3], Parse(Run($"{Observe} -crosscorrelation a b -relax 1"))[0], 1e-12);
        Assert.Single(Run($"{Observe} -crosscorrelation a b -fingerprint 1 9 1"));
        Warned("not positive: 2 eigenvalues");
        Warned("have no effect");
    }

    [Fact]
    public void WhatCannotBeComputedIsRefused()
    {
        Misused(Observe, "one of -expectation");
        Misused($"{Observe} -expectation a -autocorrelation a", "exclude each other");
        Misused($"{Observe} -autocorrelation a -relax 0.5", "'0.5' after -relax");
        Misused($"{Observe} -autocorrelation a -relax 5 1 1", "tmin tmax dt");
        Misused($"{Observe} -Tjump -1 300 a", "above zero");
        WriteColumn("short", "1 2");
        Fails($"{Observe} -expectation short", "LengthMismatch", "short'");
        WriteColumn("p0", "0 1 0");
        Fails($"{Observe} -perturbation p0 a", "InvalidDistribution", "p0'");
    }
}

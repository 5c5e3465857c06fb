namespace EmmaPS.Tests;

public class ComplexMatrixTests
{
    [Fact]
    public void AConjugatePairBecomesItsRealAndImaginaryPart()
    {
        var run = new RunContext();
        var matrix = MatrixFile.Read(Fixture.Path("complex.matrix"), run).ToDense();
        Expect.Close([1, 0.5, 0.1, 2, 1, -1e-4, -2e-5, 3, 1, 0.25, 0, 4], matrix.Values);
        Assert.Collection(
            run.Warnings,
            pair => Assert.Contains("2 and 3", pair, StringComparison.Ordinal),
            single => Assert.EndsWith(": 4.", single, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("1 2\n3+i 4", "line 3")]
    [InlineData("1 2\nNaN+1i 4", "line 3")]
    [InlineData("1 2\n3+1i", "line 3")]
    [InlineData("1 2", "2 rows")]
    public void AFaultIsNamed(string rows, string place)
    {
        var file = InputFile.InMemory("vectors", System.Text.Encoding.UTF8.GetBytes($"DENSE COMPLEX 2 2\n{rows}\n"));
        Expect.Error("DamagedFile", () => MatrixFile.Read(file, new RunContext()), place);
    }
}

namespace EmmaPS.Tests;

/// <summary>Assertions that the tests share.</summary>
internal static class Expect
{
    public static void Close(double expected, double actual, double absolute = 0, double relative = 0) =>
        Assert.True(
            Math.Abs(expected - actual) <= absolute + relative * Math.Abs(expected),
            $"Expected {expected:R}, got {actual:R}."
        );

    public static void Close(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double absolute = 0,
        double relative = 0
    )
    {
        double[] wanted = [.. expected],
            found = [.. actual];
        Assert.Equal(wanted.Length, found.Length);
        for (int i = 0; i < wanted.Length; i++)
        {
            Assert.True(
                Math.Abs(wanted[i] - found[i]) <= absolute + relative * Math.Abs(wanted[i]),
                $"At {i}: expected {wanted[i]:R}, got {found[i]:R}."
            );
        }
    }

    /// <summary>The action fails with this id, and a message that holds all the fragments.</summary>
    public static void Error(string id, Action action, params string[] fragments)
    {
        var failure = Assert.Throws<EmmaException>(action);
        Assert.Equal(id, failure.Id);
        foreach (string fragment in fragments)
            Assert.Contains(fragment, failure.Message, StringComparison.Ordinal);
    }

    /// <summary>Exactly one warning, which holds all the fragments.</summary>
    public static void Warning(RunContext run, params string[] fragments)
    {
        string warning = Assert.Single(run.Warnings);
        foreach (string fragment in fragments)
            Assert.Contains(fragment, warning, StringComparison.Ordinal);
    }
}

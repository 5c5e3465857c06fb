namespace EmmaPS.Calibration;

/// <summary>Counts how often the intervals of one method hold the exact answer.</summary>
internal static class EnsembleCoverage
{
    private const int DataSets = 200;

    public static bool Holds(double? lower, double? upper, double exact) => lower <= exact && exact <= upper;

    /// <summary>
    /// The shortfalls. A trial simulates one data set, and says of each quantity whether its interval holds.
    /// </summary>
    public static List<string> Measure(
        string method,
        (string Name, Func<RandomStream, IEnumerable<(string, bool)>> Trial)[] systems
    )
    {
        List<string> shortfalls = [];
        List<double> coverages = [];
        foreach (var (number, (name, trial)) in systems.Index())
        {
            var outcomes = new RunContext().Map(method, DataSets, index =>
                trial(new RandomStream(number + 1, index)).ToList()
            );
            foreach (var quantity in outcomes.SelectMany(one => one).GroupBy(one => one.Item1, one => one.Item2))
            {
                double coverage = quantity.Average(holds => holds ? 1.0 : 0);
                string line = $"{method}, {name}, {quantity.Key}: {coverage:P1} of {quantity.Count()}";
                Console.WriteLine(line);
                coverages.Add(coverage);
                if (coverage < 0.88)
                    shortfalls.Add(line);
            }
        }

        string average = $"{method}, on average: {coverages.Average():P1}";
        Console.WriteLine(average);
        if (coverages.Average() is < 0.92 or > 0.98)
            shortfalls.Add(average);
        return shortfalls;
    }
}

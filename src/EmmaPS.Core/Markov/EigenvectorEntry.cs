namespace EmmaPS;

/// <summary>
/// The left and right eigenvector of one process at one state. The imaginary parts are zero in a reversible model.
/// </summary>
public sealed record EigenvectorEntry(
    int Process,
    int State,
    double Left,
    double Right,
    double Eigenvalue,
    double LeftImaginary,
    double RightImaginary,
    double EigenvalueImaginary
)
{
    /// <param name="processes">Counted from 1, the stationary process.</param>
    internal static IEnumerable<EigenvectorEntry> Of(MarkovModel model, IReadOnlyList<int> processes, RunContext run)
    {
        if (processes.Max() > model.StateCount)
        {
            throw EmmaException.Argument(
                "ProcessOutOfRange",
                $"A model of {Phrase.Count(model.StateCount, "state")} has processes 1 to {model.StateCount}, "
                    + $"so there is no process {processes.Max()}."
            );
        }

        var spectrum = new Spectrum(model.Chain, processes.Max(), run);
        var values = spectrum.Values;
        var right = spectrum.Right;
        var left = spectrum.Left(run);
        return processes
            .Select(process => process - 1)
            .SelectMany(k =>
                model.States.Select(
                    (state, i) =>
                        new EigenvectorEntry(
                            k + 1,
                            state,
                            left[k][i].Real,
                            right[k][i].Real,
                            values[k].Real,
                            left[k][i].Imaginary,
                            right[k][i].Imaginary,
                            values[k].Imaginary
                        )
                )
            );
    }
}

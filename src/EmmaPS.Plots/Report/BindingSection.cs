namespace EmmaPS.Plots;

/// <summary>The constants of binding, or the reason why the data give none.</summary>
internal sealed class BindingSection
{
    private readonly BindingKinetics? kinetics;
    private readonly List<string> remarks = [];
    private readonly bool isDoubted;

    public BindingSection(ReportSubject subject, double temperature, RunContext run)
    {
        var inner = run.Quiet();
        try
        {
            var options = new BindingOptions { Temperature = temperature };
            kinetics = BindingEstimation.Of(subject.Model!, subject.Sets, options, inner);
            remarks.AddRange(inner.Warnings);
            isDoubted = subject.Assessment.RejectsKinetics && kinetics.Method == BindingMethod.Model;
        }
        catch (EmmaException failure)
        {
            remarks.Add($"There are no constants of binding. {failure.Message}");
        }
    }

    /// <summary>For the top of the page; null without constants.</summary>
    public string? Summary
    {
        get
        {
            if (kinetics is not { } row)
                return null;
            string site = row.Site is null ? "" : $" at {row.Site}";
            return $"Binding of {row.Ligand}{site}: {Events(row)}. "
                + (
                    isDoubted
                        ? "The constants rest on a model that the data do not support."
                        : $"On-rate {OnRate(row)}; off-rate {OffRate(row)}."
                );
        }
    }

    public void Write(HtmlPage page)
    {
        page.Text("h2", "Binding");
        if (kinetics is { } row)
        {
            static Cell[] Line(string name, string text) => [new(name, Style: "name"), new(text, Style: "text")];
            string basis = row.Method == BindingMethod.Model ? "the model" : "the events alone";
            string freeEnergy = BindingKinetics.Constant(
                row.FreeEnergy,
                row.FreeEnergyLower,
                row.FreeEnergyUpper,
                "0.0",
                "kJ/mol"
            );
            Cell[][] lines =
            [
                Line("Ligand", $"{row.Ligand} at {Phrase.Number(1000 * row.Concentration)} mM"),
                Line("Site", row.Site ?? "no residue is touched in most bound frames"),
                Line("Events", $"{Events(row)}; the constants are from {basis}"),
                Line("On-rate", OnRate(row)),
                Line("Off-rate", OffRate(row)),
                Line("ΔG° at 1 M", $"{freeEnergy} at {row.Temperature:G5} K"),
            ];
            page.Table([], lines, "prose");
            page.Text(
                "p",
                "An event is a whole passage between free and bound, so the checks, "
                    + "which count crossings of a process, can find more. "
                    + "Ranges are 95% intervals. The rates leave out brief visits to the edge of a set, "
                    + "which shorten its lifetime above. Trajectories do not record their temperature; "
                    + "give it to Export-Report with -Temperature.",
                "note"
            );
        }

        if (isDoubted)
            page.Text("p", "These constants rest on a model that the data do not support.", "undetermined");
        foreach (string remark in remarks)
            page.Text("p", remark);
    }

    private static string Events(BindingKinetics row) =>
        $"{Phrase.Count(row.BindingCount, "binding")} and {Phrase.Count(row.UnbindingCount, "unbinding")}";

    private static string OnRate(BindingKinetics row) =>
        BindingKinetics.Constant(row.OnRate, row.OnRateLower, row.OnRateUpper, "0.0e0", "M⁻¹ s⁻¹");

    private static string OffRate(BindingKinetics row) =>
        BindingKinetics.Constant(row.OffRate, row.OffRateLower, row.OffRateUpper, "0.0e0", "s⁻¹");
}

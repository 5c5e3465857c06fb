namespace EmmaPS.Plots;

/// <summary>The sections of a report, in their order: what the system does, and then what that rests on.</summary>
internal sealed class Report
{
    private readonly ReportSubject subject;
    private readonly RunContext run;
    private readonly HtmlPage page;
    private readonly ReportFigures figures;
    private readonly BindingSection? binding;

    private Report(ReportSubject subject, string title, double temperature, RunContext run)
    {
        this.subject = subject;
        this.run = run;
        page = new HtmlPage(title);
        figures = new ReportFigures(page, run);
        binding = subject.HasBindingPartners(run) ? new BindingSection(subject, temperature, run) : null;
        page.Text("h1", title);
    }

    /// <summary>The HTML for an analysis, metastable sets or a model. Call it in the invariant culture.</summary>
    public static string Of(object input, string? title, double temperature, RunContext run)
    {
        var report = new Report(ReportSubject.Of(input, run), title ?? "Markov model report", temperature, run);
        Action[] sections =
        [
            report.Opening,
            report.Sets,
            report.Binding,
            report.Processes,
            report.Checks,
            report.Ensembles,
            report.Landscape,
            report.Validation,
            report.Choices,
            report.Data,
            report.Script,
        ];
        using var progress = run.Begin("Writing the report", sections.Length);
        foreach (var section in sections)
        {
            section();
            progress.Advance();
        }

        return report.page.ToString();
    }

    private static string Heading(Assessment assessment) =>
        assessment.Status switch
        {
            AnalysisStatus.Supported => "supported",
            AnalysisStatus.Tentative => "tentative",
            AnalysisStatus.InsufficientData => "not enough data",
            AnalysisStatus.NoSlowProcess => "no slow process",
            _ => assessment.Checks.Count > 0 ? "partly checked" : "not checked",
        };

    private void Opening()
    {
        if (subject.Runs.Count > 0)
            page.Text("p", $"Read: {DataRead.Summary(subject.Runs)}.");
        var assessment = subject.Assessment;
        page.Group("section", $"verdict {assessment.Status}", () =>
        {
            page.Text("h2", $"Verdict: {Heading(assessment)}");
            page.Text("p", assessment.Summary);
            if ((binding?.Summary ?? SlowestChange()) is { } finding)
                page.Text("p", finding);
            if (assessment.NextStep is { } next && assessment.Status != AnalysisStatus.Supported)
                page.Text("p", $"Next: {next}");
        });
    }

    /// <summary>Null where the frames do not say what changes.</summary>
    private string? SlowestChange()
    {
        if (subject.Sets is not { } sets || subject.Assessment.Status == AnalysisStatus.NoSlowProcess)
            return null;
        string? change = SetDescriptions.Of(sets, run)?.Changes.FirstOrDefault();
        return change is null ? null : $"What changes in the slowest process: {change}.";
    }

    private void Sets()
    {
        if (subject.Sets is { } sets)
        {
            page.Text("h2", subject.Hidden is null ? "Metastable sets" : "Hidden states");
            new SetCards(page, sets, subject.Assessment, run).Write();
        }
        else if (subject.Model is { } model)
        {
            page.Text("h2", "States");
            if (subject.Analysis is not null)
                page.Text("p", "No metastable sets were found, so the model is shown by its states.");
            figures.Group(() => figures.Add(model, PlotKind.FreeEnergy, "Free energy."));
        }
    }

    private void Processes()
    {
        if (subject.Model is not { StateCount: > 1 } model)
            return;
        IReadOnlyList<ImpliedTimescale> rows =
            subject.Analysis?.Model == model
                ? subject.Analysis.Timescales
                : ImpliedTimescale.Of(model, null, Interval.DefaultConfidence, run);
        if (subject.Sets is { SetCount: > 1 } sets)
            rows = SetDescriptions.Described(rows, sets, run);
        page.Text("h2", "Slow processes");
        ReportTables.Timescales(page, rows, subject.Assessment);
        page.Text("p", ErrorNote(model), "note");
        figures.Group(() =>
        {
            if (subject is { Sets: { SetCount: > 1 } linked, Assessment.RejectsKinetics: false })
                figures.Add(linked, PlotKind.Network, NetworkCaption(linked), isWide: linked.SetCount > 4);
            if (rows.Count > 1)
            {
                figures.Add(
                    rows,
                    PlotKind.Spectrum,
                    "The model's timescales. A gap after process n stands for n metastable sets."
                );
            }
        });
        if (subject.Sets is { SetCount: > 1 } passed)
        {
            page.Text("h3", "Mean first passage times");
            ReportTables.PassageTimes(page, passed, subject.Assessment, run);
        }
    }

    private string NetworkCaption(MetastableSets sets)
    {
        const string Caption = "The sets and the rates between them.";
        var doubted = Enumerable
            .Range(0, sets.SetCount)
            .Where(set => !subject.Assessment.DeterminesSet(set, sets.SetCount));
        string names = Phrase.List(doubted.Select(sets.Names.Label));
        return names == "" ? Caption : $"{Caption} The data do not determine those into and out of set {names}.";
    }

    private string ErrorNote(MarkovModel model)
    {
        if (subject.Assessment.RejectsKinetics)
        {
            return "The model's values help to find the cause of the verdict. "
                + "They are not estimates of the system's kinetics.";
        }
        if (model.SampleCount == 0 && subject.Hidden is not null)
        {
            return "The model has no samples, so there are no error bars. "
                + "New-HiddenMarkovModel -SampleCount makes them.";
        }
        if (model.SampleCount == 0)
            return "The model has no samples, so there are no error bars. New-MarkovModel -SampleCount makes them.";
        return "Ranges and bands are 95% intervals. They hold the error from finite data, "
            + "not that from the choice of states and lag.";
    }

    private void Binding() => binding?.Write(page);

    private void Checks()
    {
        if (subject.Assessment.Checks.Count == 0)
            return;
        page.Text("h2", "Checks");
        ReportTables.Checks(page, subject.Assessment);
        if (subject.Assessment.Status == AnalysisStatus.Supported)
            page.Text("p", "No check can show a state that was never visited.", "note");
    }

    private void Ensembles()
    {
        if (subject.Input is not TramModel tram)
            return;
        page.Text("h2", "Ensembles");
        figures.Group(() =>
            figures.Add(tram, PlotKind.FreeEnergy, "The free energy of the states in each ensemble.", isWide: true)
        );
        ReportTables.Ensembles(page, [.. tram.Rows()]);
        if (tram.UnbiasedEnsemble is not { } unbiased)
            return;
        page.Text("h3", "Populations without bias");
        ReportTables.States(page, tram.GetEquilibrium(unbiased), run);
    }

    private void Landscape()
    {
        if (subject is { Sets: null, Model: { } model })
        {
            page.Text("h2", "Populations");
            ReportTables.States(page, model, run);
        }

        if (subject.Sets is not { } sets)
            return;
        bool hasSurface = FigureRenderer.KindsOf([sets]).Contains(PlotKind.Set);
        bool isFuzzy = subject.Hidden is not null || sets.Memberships.Values.Any(share => share is > 0.01 and < 0.99);
        if (subject.Runs.Count == 0 && !isFuzzy)
            return;
        page.Text("h2", "Where the sets lie");
        figures.Group(() =>
        {
            if (hasSurface)
            {
                figures.Add(sets, PlotKind.FreeEnergy, "The free-energy surface.");
                figures.Add(sets, PlotKind.Set, "The sets on that surface. Each should cover a basin.");
            }

            figures.Add(
                sets,
                PlotKind.TimeSeries,
                "The sets along the trajectories. Each should be entered and left many times.",
                isWide: true
            );
            if (isFuzzy)
            {
                figures.Add(
                    (object?)subject.Hidden ?? sets,
                    PlotKind.Membership,
                    "How much each state belongs to each set."
                );
            }
        });
    }

    private void Validation()
    {
        if (subject is { Analysis.Model: { StateCount: > 1 } scanned, ScannedLags.Length: > 1 })
        {
            string whose = scanned == subject.Model ? "" : " of the model that was projected";
            string lag = ReadableUnit.Exact(scanned.LagTime, scanned.TimeUnit);
            string caption =
                $"Implied timescales{whose} against the lag. They should be level from the model's lag of {lag} on.";
            page.Text("h2", "Convergence with the lag");
            figures.Group(() => figures.Add(subject.Scan(run), PlotKind.Timescale, caption, isWide: true));
        }

        if (subject.Assessment.Test.Count == 0)
            return;
        var names = subject.Sets?.Names ?? SetNames.None;
        ChapmanKolmogorovPoint[] points = [.. subject.Assessment.Test.Select(point => point.Named(names))];
        const string Caption = "The model against the data at longer times. The points should follow the lines.";
        page.Text("h2", "Chapman-Kolmogorov test");
        figures.Group(() => figures.Add(points, PlotKind.ChapmanKolmogorov, Caption, isWide: true));
    }

    private void Choices()
    {
        if (subject.Analysis is not { } analysis)
            return;
        page.Text("h2", "Choices");
        ReportTables.Choices(page, analysis.Choices);
        figures.Group(() =>
        {
            if (analysis.ClusterScores.Count > 1)
            {
                figures.Add(
                    analysis.ClusterScores,
                    PlotKind.Score,
                    "The cross-validated score of each number of clusters."
                );
            }
            if (analysis.Projection is not { } projection)
                return;
            figures.Add(projection, PlotKind.Variance, "The variance that the components of the projection hold.");
            figures.Add(
                projection,
                PlotKind.Loading,
                "The features behind the first components.",
                isWide: projection.Dimension > 1
            );
        });
    }

    private void Data()
    {
        if (subject.Runs.Count == 0)
            return;
        page.Text("h2", "Data");
        ReportTables.Data(page, subject.Runs);
    }

    private void Script()
    {
        string version = typeof(MarkovModel).Assembly.GetName().Version!.ToString(3);
        page.Text("h2", "Script");
        page.Text("p", $"These commands give the numbers above, with EmmaPS {version} imported.");
        page.Text("pre", ReportScript.For(subject, binding?.Summary is not null, run));
    }
}

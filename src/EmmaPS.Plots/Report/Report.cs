namespace EmmaPS.Plots;

/// <summary>The sections of a report, in their order.</summary>
internal sealed class Report
{
    private readonly ReportSubject subject;
    private readonly RunContext run;
    private readonly HtmlPage page;
    private readonly ReportInput[] inputs;

    private Report(ReportSubject subject, string title, RunContext run)
    {
        this.subject = subject;
        this.run = run;
        page = new HtmlPage(title);
        inputs = subject.Analysis is { DiscreteTrajectories.Count: > 0 } analysis
            ?
            [
                .. analysis.DiscreteTrajectories.Select(states => new ReportInput(
                    states.Name,
                    states.FrameCount,
                    states.Timing
                )),
            ]
            :
            [
                .. subject.Analysis?.Features.Select(frames => new ReportInput(
                    frames.Name,
                    frames.FrameCount,
                    frames.Timing
                )) ?? [],
            ];
        page.Text("h1", title);
    }

    /// <summary>
    /// The HTML for an analysis, metastable sets or a Markov model. Call it in the invariant culture.
    /// </summary>
    public static string Of(object input, string? title, RunContext run)
    {
        var report = new Report(ReportSubject.Of(input, run), title ?? "Markov model report", run);
        Action[] sections =
        [
            report.Verdict,
            report.States,
            report.Timescales,
            report.Test,
            report.Stages,
            report.Reproduction,
        ];
        using var progress = run.Begin("Writing the report", sections.Length);
        foreach (var section in sections)
        {
            section();
            progress.Advance();
        }

        return report.page.ToString();
    }

    private void Verdict()
    {
        if (inputs.Length > 0)
        {
            long frames = inputs.Sum(input => (long)input.FrameCount);
            var timing = inputs[0].Timing;
            page.Text(
                "p",
                $"{Phrase.List(inputs.Select(input => input.Name), 4)}: "
                    + $"{Phrase.Count(frames, "frame")}{(timing == Timing.Frames ? "" : $", {timing.TimeOf(frames):#,0.###} {timing.Unit}")}",
                "note"
            );
        }

        var verdict = subject.Analysis?.Verdict;
        page.Group("section", $"verdict {verdict?.Status}", () =>
        {
            page.Text(
                "h2",
                "Verdict: "
                    + verdict?.Status switch
                    {
                        AnalysisStatus.Supported => "supported",
                        AnalysisStatus.Tentative => "tentative",
                        AnalysisStatus.InsufficientData => "not enough data",
                        AnalysisStatus.NoSlowProcess => "no slow process",
                        _ => "not checked",
                    }
            );
            page.Text(
                "p",
                verdict?.Summary
                    ?? "The model was made from a matrix, so there are no trajectories to check it against."
            );
            if (verdict is not null)
                page.Text("p", $"Next: {verdict.NextStep}");
        });
        if (subject.Analysis is { } analysis)
            ReportTables.Checks(page, analysis.Checks);
        if (subject.Model is { StateCount: > 1 })
        {
            page.Text(
                "p",
                subject switch
                {
                    { Analysis.Status: AnalysisStatus.InsufficientData or AnalysisStatus.NoSlowProcess } =>
                        "What follows helps to find the cause. "
                            + "Its numbers and intervals are not estimates of the system's kinetics.",
                    { Model.SampleCount: 0 } => "The model has no posterior samples, so there are no error bars. "
                        + "New-MarkovModel -SampleCount makes them.",

                    _ => "Ranges and bands are 95% intervals from posterior samples. "
                        + "They hold the error from finite data, not that from the choice of states and lag.",
                }
            );
        }
    }

    private void States()
    {
        if (subject is { Sets: null, Model: { } model })
        {
            page.Text("h2", "States");
            ReportTables.States(page, StatePopulation.Of(model, null, default, Interval.DefaultConfidence, run));
            Figures(() => Figure(model, PlotKind.FreeEnergy, "Free energy."));
        }

        if (subject.Sets is not { } sets)
            return;
        page.Text("h2", "Metastable sets");
        ReportTables.Sets(page, [.. sets.Rows(Interval.DefaultConfidence, run)]);
        Figures(() =>
        {
            if (FigureRenderer.KindsOf([sets]).Contains(PlotKind.Set))
            {
                Figure(sets, PlotKind.FreeEnergy, "The free-energy surface.");
                Figure(sets, PlotKind.Set, "Where the sets lie. Each should cover a basin.");
            }

            Figure(sets, PlotKind.Network, "The sets and the rates between them.");
            Figure(sets, PlotKind.Membership, "How much each state belongs to each set.");
            Figure(
                sets,
                PlotKind.TimeSeries,
                "The sets along the trajectories. Each should be entered and left many times.",
                isWide: true
            );
        });
        page.Text("h3", $"Mean first passage times ({sets.Model.TimeUnit})");
        ReportTables.PassageTimes(page, sets, run);
    }

    private void Timescales()
    {
        if (subject.Model is not { StateCount: > 1 } model)
            return;
        IReadOnlyList<ImpliedTimescale> rows = subject.Analysis?.Timescales
            ?? ImpliedTimescale.Of(model, null, Interval.DefaultConfidence, run).AsReadOnly();
        page.Text("h2", "Timescales");
        ReportTables.Timescales(page, rows);
        Figures(() =>
        {
            if (subject.ScannedLags.Length > 1)
            {
                Figure(
                    subject.Scan(run),
                    PlotKind.Timescale,
                    "Implied timescales against the lag. They should be level from the model's lag of "
                        + $"{model.LagTime:#,0.#########} {model.TimeUnit} on."
                );
            }

            Figure(
                rows,
                PlotKind.Spectrum,
                "The model's timescales. A gap after process n stands for n metastable sets."
            );
        });
    }

    private void Test()
    {
        if (subject.Analysis is not { ChapmanKolmogorov: { Count: > 0 } points })
            return;
        page.Text("h2", "Chapman-Kolmogorov test");
        Figures(() =>
            Figure(
                points,
                PlotKind.ChapmanKolmogorov,
                "The model against the data at longer times. The points should follow the lines.",
                isWide: true
            )
        );
    }

    private void Stages()
    {
        if (subject.Analysis is not { } analysis)
            return;
        page.Text("h2", "Choices");
        ReportTables.Choices(page, analysis.Choices);
        Figures(() =>
        {
            if (analysis.ClusterScores.Count > 1)
                Figure(analysis.ClusterScores, PlotKind.Score, "The cross-validated score of each number of clusters.");
            if (analysis.Projection is not { } projection)
                return;
            Figure(projection, PlotKind.Variance, "The variance that the components of the projection hold.");
            Figure(
                projection,
                PlotKind.Loading,
                "The features behind the first components.",
                isWide: projection.Dimension > 1
            );
        });
        page.Text("h2", "Data");
        ReportTables.Data(page, inputs);
    }

    private void Reproduction()
    {
        page.Text("h2", "Script");
        page.Text(
            "p",
            "These commands give the numbers above, with EmmaPS "
                + $"{typeof(MarkovModel).Assembly.GetName().Version!.ToString(3)} imported."
        );
        page.Text("pre", ReportScript.For(subject, run));
    }

    private void Figures(Action content) => page.Group("div", "figures", content);

    /// <summary>
    /// A figure whose frames cannot be read, as after a move to another machine, leaves its reason and does not stop
    /// the report.
    /// </summary>
    private void Figure(object source, PlotKind kind, string caption, bool isWide = false)
    {
        IReadOnlyList<object> objects = source as IReadOnlyList<object> ?? [source];
        if (!FigureRenderer.KindsOf(objects).Contains(kind))
            return;
        page.Group("figure", isWide ? "wide" : "", () =>
        {
            try
            {
                page.Image(FigureRenderer.Render(objects, new FigureRequest { Kind = kind }, run.Quiet()), caption);
            }
            catch (EmmaException failure)
            {
                run.Warn($"The report lacks a figure. {failure.Message}");
                page.Text("p", $"Not drawn. {failure.Message}");
            }

            page.Text("figcaption", caption);
        });
    }
}

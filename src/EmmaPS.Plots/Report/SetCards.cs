namespace EmmaPS.Plots;

/// <summary>
/// A card for each set: what it is, how much of it there is, how long it lives and what it looks like.
/// </summary>
internal sealed class SetCards(HtmlPage page, MetastableSets sets, Assessment assessment, RunContext run)
{
    /// <summary>Each drawing of a protein takes about 100 kB.</summary>
    private const int MostDrawnSets = 24;

    public void Write()
    {
        MetastableSet[] rows = [.. SetDescriptions.Rows(sets, Interval.DefaultConfidence, run)];
        var (drawings, note) = Draw();
        page.Group("div", drawings.Count == 2 ? "cards pair" : "cards", () =>
        {
            foreach (var row in rows)
                page.Group("article", "card", () => Card(row, drawings.GetValueOrDefault(row.Index)));
        });
        if (note is not null)
            page.Text("p", note, "note");
    }

    private void Card(MetastableSet set, Drawing? drawing)
    {
        string title = sets.Names[set.Index] ?? $"Set {set.Index}";
        page.Text("h3", Cells.SetName(sets, set.Index, title) with { Style = "" });
        if (set.Description is { } description)
            page.Text("p", description);
        if (drawing is not null)
            page.Image(drawing.Svg, $"Structures of {title}");

        bool isDetermined = assessment.DeterminesSet(set.Index, sets.SetCount);
        page.Group("dl", "", () =>
        {
            Entry("Population", Cells.Share(set.Population, set.Lower, set.Upper, isDetermined));
            if (set.FrameShare is { } share)
                Entry("Frames", Cells.Percent(share));
            Entry(
                "Lifetime",
                Cells.Time(set.Lifetime, set.LifetimeLower, set.LifetimeUpper, set.TimeUnit, isDetermined)
            );
            if (sets.SetCount < sets.Model.StateCount)
                Entry("States", $"{set.StateCount:N0}");
        });
        if (drawing is null)
            return;
        string text = $"Save {Phrase.Count(drawing.ModelCount, "structure")} (PDB)";
        page.Download(text, $"set{set.Index}.pdb", "chemical/x-pdb", drawing.Pdb);
    }

    private void Entry(string name, Cell value)
    {
        page.Text("dt", name);
        page.Text("dd", value);
    }

    /// <summary>By set, with a note that explains them or says why there are none.</summary>
    private (Dictionary<int, Drawing> Drawings, string? Note) Draw()
    {
        if (!SetStructures.AreOffered(sets.Model))
        {
            bool isUnexplained = sets.Words is null && sets.Names.All.Count == 0;
            const string Reason =
                "The model has no features or coordinates behind it, so it cannot say what the sets are. "
                + "Get-SetSignature -Feature tells that from any data on the same frames.";
            return ([], isUnexplained ? Reason : null);
        }

        if (sets.SetCount > MostDrawnSets)
            return ([], $"More than {MostDrawnSets} sets are not drawn. Get-StateSample gives their structures.");
        try
        {
            var structures = SetStructures.Of(sets, SetStructures.DefaultCount, null, run);
            var figures = new StructureFigures(structures);
            var files = new StructureFiles(structures);
            Drawing DrawingOf(int set)
            {
                byte[] svg = FigureRenderer.Render(() => figures.OfOne(set), new FigureRequest(), run.Quiet());
                return new Drawing(svg, files.Pdb(set, run.Quiet()), files.ModelCount(set));
            }

            var drawn = Enumerable.Range(0, sets.SetCount).Where(set => files.ModelCount(set) > 0);
            return (
                drawn.ToDictionary(set => set, DrawingOf),
                $"{figures.Explanation} The PDB files hold {files.Content}."
            );
        }
        catch (EmmaException failure)
        {
            run.Warn($"The report lacks the structures of the sets. {failure.Message}");
            return ([], $"Not drawn: the structures. {failure.Message}");
        }
    }

    private sealed record Drawing(byte[] Svg, byte[] Pdb, int ModelCount);
}

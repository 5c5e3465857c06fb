namespace EmmaPS;

/// <summary>
/// Short descriptions of sets and slow processes. They come from a bounded sample of frames, so that their cost does
/// not grow with the data, and are left out where the frames cannot be read.
/// </summary>
internal static class SetDescriptions
{
    /// <summary>It gives a mean to a tenth of its spread.</summary>
    public const int FramesPerSet = 100;

    /// <summary>64 MB of sampled features. Wider features are not described.</summary>
    private const long MostValues = 1 << 24;

    /// <summary>As many as fit a line of a table.</summary>
    private const int MostPhrases = 2;

    /// <summary>More eigenvectors would slow down a query that asks for none.</summary>
    private const int MostProcesses = 10;

    public static IEnumerable<MetastableSet> Rows(MetastableSets sets, double confidence, RunContext run)
    {
        var words = Of(sets, run);
        return sets.Rows(confidence, run).Select(row => row with { Description = words?.Sets[row.Index] });
    }

    /// <param name="rows">Timescales of the model of <paramref name="sets"/>.</param>
    public static List<ImpliedTimescale> Described(
        IReadOnlyList<ImpliedTimescale> rows,
        MetastableSets sets,
        RunContext run
    )
    {
        if (rows.Count == 0)
            return [];
        string[] texts = Processes(sets, Of(sets, run), rows.Max(row => row.Process) - 1, run);
        return [.. rows.Select(row => row with { Description = texts[row.Process - 2] })];
    }

    /// <summary>One text for each process from 2 on, such as "0 ↔ 1: phi of ALA2 from −80° to +60°".</summary>
    public static string[] Processes(MetastableSets sets, SetWords? words, int count, RunContext run)
    {
        string TextOf(SetExchange exchange, int k) =>
            words?.Changes.ElementAtOrDefault(k) is { } change
                ? $"{exchange.Describe(sets.Names)}: {change}"
                : exchange.Describe(sets.Names);
        return [.. SetExchange.Slowest(sets, count, run.Quiet()).Select(TextOf)];
    }

    /// <summary>Null if the sets have no frames, or these cannot be read now.</summary>
    public static SetWords? Of(MetastableSets sets, RunContext run)
    {
        var labels = LabelledFrames.LabelsOf(sets.Model);
        bool hasFrames = labels.Count > 0 && labels.All(trajectory => trajectory.Source is not null);
        if (sets.Words is not null || !hasFrames || sets.SetCount < 2)
            return sets.Words;
        try
        {
            sets.Words = Find(new WeightedFrames(sets, LabelledFrames.Of(sets.Model)), run.Quiet());
        }
        catch (Exception failure) when (failure is EmmaException or IOException or UnauthorizedAccessException)
        {
            run.Note($"The sets are not described, since their frames cannot be read. {failure.Message}");
        }

        return sets.Words;
    }

    /// <summary>
    /// Of the possible ligands, the one whose place differs most between the sets; null if none moves between them.
    /// </summary>
    public static LigandPlaces? MovingLigand(WeightedFrames frames, RunContext run)
    {
        Trajectory[] coordinates = [.. frames.Frames.RequireSources().Select(source => source.CoordinatesBehind())];
        if (coordinates.Any(trajectory => trajectory.Topology is null))
            return null;
        var candidates = BindingPartners.Candidates(coordinates[0], run);
        if (candidates.Count == 0)
            return null;
        var picks = frames.Spread(FramesPerSet);
        return candidates
            .Select(partners => LigandPlaces.Of(partners, coordinates, picks, LigandPlaces.DefaultCutoff, run))
            .Where(places => places.Varies)
            .MaxBy(places => places.Contrast);
    }

    private static SetWords? Find(WeightedFrames frames, RunContext run)
    {
        frames.RequireFramesInEverySet();
        var sets = frames.Sets;
        var features = OwnFeatures.Behind(frames.Frames.RequireSources(), run);
        if ((long)features[0].Dimension * FramesPerSet * sets.SetCount > MostValues)
            return null;
        var words = new FeatureWords(
            features[0].Columns,
            WeightedFrames.Read(frames.Spread(FramesPerSet), features, run)
        );

        // A mutant beside the wild type has its ligand at other atom indices.
        bool haveSameAtoms = features.DistinctBy(trajectory => trajectory.CoordinatesBehind().Dimension).Count() == 1;
        var ligand = haveSameAtoms ? MovingLigand(frames, run) : null;
        int[] all = [.. Enumerable.Range(0, sets.SetCount)];

        // Features are named only against the sets that the place of the ligand does not tell apart.
        string? Describe(int set)
        {
            List<string> phrases = ligand is null ? [] : [ligand.Describe(set)];
            var rivals = all.Where(other => other != set && ligand?.Describe(other) == phrases.FirstOrDefault());
            phrases.AddRange(words.Describe(set, [.. rivals], MostPhrases - phrases.Count));
            return phrases.Count > 0 ? string.Join("; ", phrases) : null;
        }

        string? Change(SetExchange exchange)
        {
            if (exchange is not { From: [var from, ..], To: [var to, ..] })
                return null;
            bool ligandMoves =
                ligand is not null && ligand.Differ(from, to) && ligand.Describe(from) != ligand.Describe(to);
            return ligandMoves ? $"from {ligand!.Describe(from)} to {ligand.Describe(to)}" : words.Change(from, to);
        }

        int processCount = Math.Clamp(sets.SetCount - 1, ImpliedTimescale.DefaultCount, MostProcesses);
        return new SetWords(
            [.. all.Select(Describe)],
            [.. SetExchange.Slowest(sets, processCount, run).Select(Change)]
        );
    }
}

namespace EmmaPS;

/// <summary>
/// What the coordinates say about binding: the ligand, its concentration, and where it is bound and free.
/// </summary>
/// <param name="Concentration">In M.</param>
internal sealed record BindingSystem(
    string Ligand,
    string? Site,
    int LigandCount,
    double Concentration,
    BindingEnds Ends
)
{
    /// <summary>Molecules per nm³ in a solution of 1 M.</summary>
    private const double MoleculesPerMolar = 0.602214076;

    /// <summary>The volume varies by well under a percent, so a few frames of each run give its mean.</summary>
    private const int BoxesPerTrajectory = 5;

    public static BindingSystem Of(LabelledFrames frames, MetastableSets? sets, BindingOptions options, RunContext run)
    {
        if (options is { BoundSets: { } boundSets, FreeSets: { } freeSets })
        {
            var given = BindingEnds.Given(sets!, boundSets, freeSets);
            bool hasAtoms = frames.Sources.All(source => source?.CoordinatesBehind().Topology is not null);
            if (!hasAtoms && options is { Ligand: null, Concentration: { } stated })
                return new BindingSystem("ligand", null, 1, stated, given);
        }

        Trajectory[] coordinates = [.. frames.RequireSources().Select(source => source.CoordinatesBehind())];
        foreach (var trajectory in coordinates)
            trajectory.RequireTopology("Finding the ligand");
        var found = PartnersIn(coordinates[0], frames, sets, options, run);
        var partners = FollowedBy(frames.RequireSources()[0], found, run);
        double concentration = options.Concentration
            ?? partners.Ligands.Length / MeanVolume(coordinates, run) / MoleculesPerMolar;
        var contacts = new LigandContacts(partners, coordinates, frames.Labels, options.ContactCutoff, run);
        var ends = BindingEnds.Find(contacts, frames.Model!, sets, partners.Name, options);
        string? site = SiteOf(partners, coordinates, ends, options.ContactCutoff, run);
        return new BindingSystem(partners.Name, site, partners.Ligands.Length, concentration, ends);
    }

    private static BindingPartners PartnersIn(
        Trajectory coordinates,
        LabelledFrames frames,
        MetastableSets? sets,
        BindingOptions options,
        RunContext run
    )
    {
        if (options.Ligand is { } selection)
            return BindingPartners.Selected(coordinates, selection, run);
        var candidates = BindingPartners.Candidates(coordinates, run);
        if (candidates is [var only])
            return only;
        if (sets is not null && SetDescriptions.MovingLigand(new WeightedFrames(sets, frames), run) is { } moving)
            return moving.Partners;
        string found =
            candidates.Count == 0
                ? "has no ligand or second chain that could be recognized"
                : $"has several possible ligands: {Phrase.List(candidates.Select(partners => partners.Name))}";
        throw EmmaException.Argument(
            "NoLigand",
            $"'{coordinates.Topology}' {found}. Select one with -Ligand, such as 'resname LIG' or 'chainid 1'."
        );
    }

    /// <summary>
    /// States that follow one of N copies see only its events. With the concentration of all N, the rate of binding
    /// would be N times too small.
    /// </summary>
    private static BindingPartners FollowedBy(Trajectory features, BindingPartners partners, RunContext run)
    {
        HashSet<int> measured = [.. MeasuredAtoms(features, partners.Topology)];
        int[][] followed = Array.FindAll(partners.Ligands, measured.Overlaps);
        if (followed.Length == 0 || followed.Length == partners.Ligands.Length)
            return partners;
        run.Warn(
            $"The features follow {followed.Length:N0} of the {partners.Ligands.Length:N0} copies of {partners.Name}, "
                + "so the others count neither for the events nor for the concentration from the box."
        );
        return partners with { Ligands = followed };
    }

    private static IEnumerable<int> MeasuredAtoms(Trajectory features, Topology topology) =>
        features
            .Stages()
            .SelectMany(stage =>
                stage.Frames switch
                {
                    FeatureFrames own when own.Plan.Topology.AtomCount == topology.AtomCount => own.Plan.MeasuredAtoms,
                    JoinedColumns joined => MeasuredAtoms(joined.Other, topology),
                    _ => [],
                }
            );

    /// <summary>In nm³.</summary>
    private static double MeanVolume(Trajectory[] coordinates, RunContext run)
    {
        List<double> volumes = [];
        foreach (var trajectory in coordinates)
        {
            var values = new float[trajectory.Dimension];
            for (int k = 0; k < Math.Min(BoxesPerTrajectory, trajectory.FrameCount); k++)
            {
                PeriodicBox[] box = [default];
                int frame = (int)((2L * k + 1) * trajectory.FrameCount / (2 * BoxesPerTrajectory));
                if (trajectory.Frames.HasBox)
                    trajectory.Read(new FrameRange(frame, 1), values, box, run);
                if (!box[0].IsPeriodic)
                {
                    throw EmmaException.Input(
                        "NoBox",
                        $"'{trajectory.Name}' has no periodic box, from which to take the concentration of the ligand. "
                            + "Give it in mol/L with -Concentration."
                    );
                }

                volumes.Add(MinimumImage.Of(box[0]).Volume);
            }
        }

        return volumes.Average();
    }

    private static string? SiteOf(
        BindingPartners partners,
        Trajectory[] coordinates,
        BindingEnds ends,
        double cutoff,
        RunContext run
    )
    {
        List<(int Trajectory, int Frame)> bound = [];
        foreach (var (trajectory, labels) in ends.Labels.Index())
        {
            var frames = Enumerable
                .Range(0, labels.FrameCount)
                .Where(frame => labels.Labels[frame] == BindingEnds.BoundLabel);
            bound.AddRange(frames.Select(frame => (trajectory, frame)));
        }

        int stride = bound.Count / SetDescriptions.FramesPerSet + 1;
        List<(int, int)> picks = [.. bound.Where((_, index) => index % stride == 0)];
        return picks.Count == 0 ? null : LigandPlaces.Of(partners, coordinates, [picks], cutoff, run).Site(0);
    }
}

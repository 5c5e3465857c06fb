using System.Numerics.Tensors;

namespace EmmaPS;

/// <summary>Picks features for coordinates, and passes on those that the user made.</summary>
/// <param name="Candidate">Null if the user made the features.</param>
internal sealed record FeatureChoice(Trajectory[] Features, AnalysisChoice Choice, FeatureCandidate? Candidate = null)
{
    private const string Name = "Features";

    /// <summary>A ligand touches few of the residues of a large protein, and the others only add noise.</summary>
    private const int MostBindingColumns = 400;

    /// <summary>In nm. Molecules whose closest distance changes so much have room for two layers of water.</summary>
    private const double PartingDistance = 0.6;

    /// <summary>In frames. Molecules that meet more briefly only collide.</summary>
    private const double ShortestBinding = 5;

    /// <summary>What lies between molecules is the likely subject, so its score counts this many times.</summary>
    private const double BindingWeight = 2;

    /// <summary>A later candidate must be this many times as good, so that noise does not decide.</summary>
    private const double ClearGain = 1.2;

    public static FeatureChoice For(IReadOnlyList<Trajectory> input, DataExtent extent, RunContext run)
    {
        var first = input[0];
        if (first.Topology is not null || (first.Source is null && first.HoldsCoordinates()))
            return FromCoordinates(input, extent, run);
        if (input.All(trajectory => trajectory.Frames is FeatureFrames) && AngleColumns.AreMarked(first.Columns))
            return WithCosinesAndSines(input, run);
        return new FeatureChoice([.. input], Given(input));
    }

    public static AnalysisChoice Given(IReadOnlyList<Trajectory> features) =>
        AnalysisChoice.Given(Name, Phrase.List(features[0].ColumnNames, 4));

    /// <summary>The same choice with some of its columns, after all of them gave an overfitted projection.</summary>
    public FeatureChoice Reduced(int[] columns)
    {
        var choice = Choice with
        {
            Value = $"{Candidate} ({columns.Length:N0} of {Phrase.Count(Features[0].Dimension, "column")})",
            Reason = Choice.Reason + " All columns together overfitted the projection, so fewer are used.",
        };
        return new FeatureChoice(FeatureSelection.Keep(Features, columns), choice, Candidate);
    }

    private static FeatureChoice WithCosinesAndSines(IReadOnlyList<Trajectory> angles, RunContext run)
    {
        Dictionary<FeatureRequest, Featurizer> featurizers = [];
        Trajectory Embed(Trajectory trajectory)
        {
            var request = ((FeatureFrames)trajectory.Frames).Request;
            if (!featurizers.ContainsKey(request))
                featurizers[request] = new Featurizer(request with { CosSin = true });
            return featurizers[request].Apply(trajectory.Source!, run);
        }

        Trajectory[] embedded = [.. angles.Select(Embed)];
        string value = Describe("the given ones, with angles as cosines and sines", embedded);
        const string Reason = "A raw angle jumps by a full turn where it wraps round.";
        return new FeatureChoice(embedded, AnalysisChoice.Chosen(Name, value, Reason));
    }

    private static FeatureChoice FromCoordinates(IReadOnlyList<Trajectory> input, DataExtent extent, RunContext run)
    {
        var solute = new Solute(input[0], run);
        var candidates = FeatureCandidates.For(solute, input, run);
        FeatureChoice Result(FeatureCandidate candidate, Trajectory[] features, string finding)
        {
            string reason = candidate.Reason + finding;
            if (solute.Unused.Length > 0)
                reason += $" Taken for a membrane or a cosolvent, and not used: {Phrase.List(solute.Unused, 4)}.";
            var choice = AnalysisChoice.Chosen(Name, Describe($"{candidate}", features), reason);
            return new FeatureChoice(features, choice, candidate);
        }

        // Single frames have no motion to compare or to stress.
        if (extent.LongestLength < 2)
            candidates = [candidates[0] with { IsInverse = false }];
        if (candidates is [var only])
            return Result(only, only.Apply(input, run), "");

        var trials = Try(candidates, input, extent, run);
        var best = Best(trials);
        run.Relay(best.Messages);
        return Result(best.Candidate, best.Features, Explain(best, trials, extent));
    }

    /// <summary>Each in turn, until one shows molecules that bind and part.</summary>
    private static List<Trial> Try(
        List<FeatureCandidate> candidates,
        IReadOnlyList<Trajectory> input,
        DataExtent extent,
        RunContext run
    )
    {
        using var progress = run.Begin("Comparing features on held-out frames", candidates.Count);
        List<Trial> trials = [];
        foreach (var candidate in candidates)
        {
            var messages = run.Quiet();
            var features = candidate.Apply(input, messages);
            var sample = FeatureEvidence.Sample(features, extent, run);
            if (candidate.ShowsBinding && sample.Dimension > MostBindingColumns)
            {
                features = FeatureSelection.Keep(features, new SlowColumns(sample, run).Best(MostBindingColumns));
                sample = FeatureEvidence.Sample(features, extent, run);
            }

            var evidence = FeatureEvidence.Of(sample, extent, run);
            bool binds = candidate.ShowsBinding && evidence.Slowest >= ShortestBinding && MoleculesPart(sample, run);
            trials.Add(new Trial(candidate, features, evidence, binds, messages));
            progress.Advance();
            if (binds)
                break;
        }

        return trials;
    }

    /// <summary>Whether the molecules come together or part within some run.</summary>
    private static bool MoleculesPart(TrajectorySet inverseDistances, RunContext run)
    {
        int width = inverseDistances.Dimension;
        List<(int Run, double Nearest, double Farthest)> blocks = [];
        inverseDistances.Reduce(
            "Looking for binding",
            run,
            (block, values) =>
            {
                var closest = new double[block.Range.Count];
                for (int i = 0; i < closest.Length; i++)
                    closest[i] = 1 / TensorPrimitives.Max(values.Slice(i * width, width));
                return (block.Trajectory, closest.Min(), closest.Max());
            },
            blocks.Add
        );
        return blocks
            .GroupBy(block => block.Run)
            .Any(same => same.Max(block => block.Farthest) - same.Min(block => block.Nearest) >= PartingDistance);
    }

    private static Trial Best(List<Trial> trials)
    {
        if (trials[^1].Binds)
            return trials[^1];
        var best = trials[0];
        foreach (var trial in trials)
        {
            if (trial.Score > ClearGain * best.Score)
                best = trial;
        }

        return best;
    }

    private static string Explain(Trial best, List<Trial> trials, DataExtent extent)
    {
        if (best.Binds)
            return " The molecules bind or part within runs, so that is taken for the subject.";
        string tried = Phrase.List(trials.Select(trial => trial.Candidate));
        if (best.Score == 0)
            return $" No slow process shows on held-out frames in {tried}.";
        var scores = trials.Select(trial => $"{trial.Candidate} {Phrase.Number(extent.Timing.Step * trial.Score)}");
        string weight = trials[0].Candidate.ShowsBinding ? ", doubled between molecules" : "";
        return $" The slowest timescales within runs, summed on held-out frames{weight}, are in {extent.Timing.Unit}: "
            + $"{string.Join("; ", scores)}.";
    }

    private static string Describe(string kind, Trajectory[] features) =>
        $"{kind} ({Phrase.Count(features[0].Dimension, "column")})";

    /// <param name="Binds">Whether the features show molecules that bind and part.</param>
    /// <param name="Messages">Those of making the features, which matter only if they are chosen.</param>
    private sealed record Trial(
        FeatureCandidate Candidate,
        Trajectory[] Features,
        FeatureEvidence Evidence,
        bool Binds,
        RunContext Messages
    )
    {
        public double Score => Evidence.Score * (Candidate.ShowsBinding ? BindingWeight : 1);
    }
}

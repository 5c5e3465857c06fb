namespace EmmaPS;

/// <summary>A feature that tells one set from the others. Frames are weighted by the model.</summary>
/// <param name="Mean">In the set; for an angle, its mean direction.</param>
/// <param name="OtherMean">In all other sets together.</param>
/// <param name="Effect">The difference of the means in units of their pooled standard deviation.</param>
/// <param name="Unit">Of the means; empty if it is not known.</param>
/// <param name="SimilarCount">The weaker features that move with this one, and are left out for that.</param>
public sealed record SetSignature(
    int Set,
    string Feature,
    double Mean,
    double OtherMean,
    double Effect,
    string Unit,
    int SimilarCount
)
{
    /// <summary>Null for a set without a name.</summary>
    public string? SetName { get; init; }
}

/// <summary>Ranks features by how well they tell each set from the others.</summary>
internal static class SignatureRanking
{
    public const int DefaultCount = 5;

    /// <summary>Correlations are taken on this many frames of each set, which gives them to about 0.03.</summary>
    private const int FramesPerSet = 200;

    /// <summary>Features that correlate this well within the sets are one motion.</summary>
    private const double CopyWithinSets = 0.8;

    /// <summary>Over all frames, any two features that tell a set apart correlate, so it takes more.</summary>
    private const double CopyOverall = 0.95;

    /// <param name="count">The most rows for one set.</param>
    public static IEnumerable<SetSignature> Of(
        WeightedFrames frames,
        IReadOnlyList<Trajectory> features,
        IReadOnlyList<int> wanted,
        int count,
        RunContext run
    )
    {
        frames.RequireFramesInEverySet();
        var sets = frames.Sets;
        var data = TrajectorySet.Of(features);
        var variables = FrameVariable.All(data.Columns);
        MemoryBudget.Require(
            4.0 * FramesPerSet * sets.SetCount * data.Dimension,
            $"A sample of {data.Dimension:N0} features",
            "Give fewer with -Feature."
        );
        var moments = frames.Moments(data, variables, sets.SetCount, frames.SetAt, run);
        float[][][] sample = WeightedFrames.Read(frames.Spread(FramesPerSet), features, run);

        List<SetSignature> RowsOf(int set)
        {
            Contrast ContrastOf(FrameVariable variable, int k)
            {
                var others = moments.Where((_, other) => other != set).Select(own => own[k]);
                return new Contrast(variable, moments[set][k], PointMoments.Sum(others));
            }

            var contrasts = variables.Select(ContrastOf).Where(contrast => contrast.Separation > 0);
            double[] weights = SampleWeights(sets, set);
            List<Leader> leaders = [];
            foreach (var contrast in contrasts.OrderByDescending(contrast => contrast.Separation))
            {
                run.ThrowIfCancelled();
                var candidate = new Leader(contrast, sample, weights);
                if (leaders.Find(candidate.MovesWith) is { } leader)
                    leader.SimilarCount++;
                else if (leaders.Count < count)
                    leaders.Add(candidate);
            }

            return leaders.ConvertAll(leader => leader.Row(set) with { SetName = sets.Names[set] });
        }

        return run.Map("Ranking features", wanted.Count, i => RowsOf(wanted[i])).SelectMany(rows => rows);
    }

    /// <summary>The set weighs as much as all others together, however rare it is.</summary>
    private static double[] SampleWeights(MetastableSets sets, int set)
    {
        double[] weights = [.. sets.Positions.Select(sets.Model.Chain.Population)];
        weights[set] = weights.Where((_, other) => other != set).Sum();
        return VectorMath.ToDistribution(weights);
    }

    private sealed record Contrast(FrameVariable Variable, PointMoments Own, PointMoments Others)
    {
        public double Separation { get; } = Own.SeparationFrom(Others);

        /// <summary>A frame's place on the line through the two means, which makes a number of an angle.</summary>
        public double Along(float[] frame)
        {
            var (x, y) = Variable.Read(frame);
            return x * (Own.MeanX - Others.MeanX) + y * (Own.MeanY - Others.MeanY);
        }
    }

    /// <summary>A feature on the sampled frames, as unit vectors whose dot products are correlations.</summary>
    private sealed class Leader
    {
        private readonly Contrast contrast;
        private readonly double[] withinSets;
        private readonly double[] overall;

        public Leader(Contrast contrast, float[][][] sample, double[] weights)
        {
            this.contrast = contrast;
            double[][] values = Array.ConvertAll(sample, frames => Array.ConvertAll(frames, contrast.Along));
            double[] means = Array.ConvertAll(values, own => own.Average());
            double mean = VectorMath.Dot(means, weights);
            withinSets = UnitDeviations(values, means, weights);
            overall = UnitDeviations(values, Array.ConvertAll(means, _ => mean), weights);
        }

        public int SimilarCount { get; set; }

        public bool MovesWith(Leader other) =>
            Math.Abs(VectorMath.Dot(withinSets, other.withinSets)) >= CopyWithinSets
            || Math.Abs(VectorMath.Dot(overall, other.overall)) >= CopyOverall;

        public SetSignature Row(int set)
        {
            var variable = contrast.Variable;
            double mean = variable.MeanOf(contrast.Own);
            double otherMean = variable.MeanOf(contrast.Others);
            double effect = Math.CopySign(contrast.Separation, variable.Difference(mean, otherMean));
            return new SetSignature(set, variable.Name, mean, otherMean, effect, variable.Unit, SimilarCount);
        }

        private static double[] UnitDeviations(double[][] values, double[] centres, double[] weights)
        {
            var deviations = new double[values.Sum(own => own.Length)];
            int next = 0;
            foreach (var (set, own) in values.Index())
            {
                double scale = Math.Sqrt(weights[set]);
                foreach (double value in own)
                    deviations[next++] = scale * (value - centres[set]);
            }

            double length = VectorMath.Norm(deviations);
            VectorMath.Scale(deviations, length > 0 ? 1 / length : 0);
            return deviations;
        }
    }
}

using static EmmaPS.CommandText;

namespace EmmaPS;

/// <summary>
/// The command that makes each stage again from its input. It is null for a stage that does not record all it was made
/// with.
/// </summary>
internal static class StageCommands
{
    /// <summary>One command per run of files with the same options.</summary>
    public static IEnumerable<string> Imports(string command, IEnumerable<ImportRecord> records)
    {
        List<(List<string> Paths, string Options)> runs = [];
        foreach (var record in records)
        {
            var (paths, options) = (record.Files.Select(file => file.Path).ToList(), ImportOptions(record));
            if (paths.Count == 1 && runs.Count > 0 && runs[^1].Options == options)
                runs[^1].Paths.AddRange(paths);
            else
                runs.Add((paths, options));
        }

        return runs.Select(run =>
            (
                run.Paths.Count == 1
                    ? Of(command, ("LiteralPath", run.Paths[0]))
                    : $"{command} -LiteralPath @(\n{string.Concat(run.Paths.Select(path => $"    {Literal(path)}\n"))})"
            ) + run.Options
        );
    }

    /// <param name="reference">The path or variable that stands for the request's reference structure.</param>
    public static string Features(FeatureRequest request, object? reference)
    {
        object? ValueOf(FeatureOption option) =>
            option.Name == nameof(request.Reference) ? reference : option.ValueIn(request);
        return Of("Get-Feature", FeatureOption.All.Select(option => (option.Name, ValueOf(option))));
    }

    public static string? Project(Projection projection) =>
        projection.Source.Count == 0
            ? null
            : Of(
                $"Invoke-{projection.Method}",
                ("Lag", projection.Lag),
                ("Dimension", projection.Dimension),
                ("Dihedral", projection.Dihedral),
                ("Scaling", projection.Lag is null ? null : projection.Scaling),
                ("SingularFunction", projection.SingularFunction)
            );

    public static string? Cluster(Clustering clustering)
    {
        if (clustering is { IsSubsampled: true } or { Method: ClusteringMethod.KMeans, Seed: null })
            return null;
        bool isNamedAlone =
            clustering.Method is ClusteringMethod.KMeans or ClusteringMethod.KCenters or ClusteringMethod.KMedoids;

        // A grid numbers its parameters by column: BinCount1, BinCount2.
        var own = clustering.Fit.Parameters.GroupBy(
            parameter => parameter.Key.TrimEnd("0123456789".ToCharArray()),
            parameter => parameter.Value
        );
        return Of(
            $"Invoke-{clustering.Method}{(isNamedAlone ? "" : "Clustering")}",
            [
                .. own.Select(values => (values.Key, (object?)values.ToArray())),
                (
                    "MaximumClusterCount",
                    clustering
                        is {
                            Method: ClusteringMethod.RegularSpace,
                            ClusterCount: > RegularSpace.DefaultMaximumClusterCount
                        }
                        ? clustering.ClusterCount
                        : null
                ),
                ("Metric", clustering.Metric == ClusterMetric.Euclidean ? null : clustering.Metric),
                ("Stride", clustering.Stride == 1 ? null : clustering.Stride),
                ("Seed", clustering.Seed),
            ]
        );
    }

    /// <summary>
    /// A model does not keep every option of its estimate, so the likely ones are tried until one gives its matrix and
    /// its first sample.
    /// </summary>
    public static string? Estimate(MarkovModel model, RunContext run)
    {
        if (
            model
            is not {
                Counts: { DiscreteTrajectories.Count: > 0, CountMode: { } counted } counts,
                Estimator: { } estimator
            }
        )
        {
            return null;
        }

        static bool Same(MarkovChain one, MarkovChain other) =>
            one.Matrix.Values.Length == other.Matrix.Values.Length
            && one.Matrix.Values.Zip(other.Matrix.Values)
                .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-7 * pair.First);
        var counter = new TransitionCounter(counts.DiscreteTrajectories);
        foreach (var states in model.StateCount < counts.StateCount ? [null, model.States] : new StateList?[1])
        {
            foreach (var mode in counted == CountMode.Sliding ? [null, counted] : new CountMode?[] { counted })
            {
                var options = new EstimationOptions
                {
                    Estimator = estimator,
                    States = states,
                    SampleCount = Math.Min(1, model.SampleCount),
                    Seed = model.Seed,
                };
                var again = TooLittleData.OrNull(() =>
                    MarkovEstimation.Estimate(counter, model.Lag, mode, counts.Prior, options, run.Quiet())
                );
                if (
                    again is null
                    || !Same(again.Chain, model.Chain)
                    || (model.SampleCount > 0 && !Same(again.Posterior!.Chains[0], model.Posterior!.Chains[0]))
                )
                {
                    continue;
                }

                return Of(
                    "New-MarkovModel",
                    ("Lag", model.Lag),
                    ("CountMode", mode),
                    ("Prior", counts.Prior > 0 ? counts.Prior : null),
                    ("Estimator", estimator),
                    ("State", states),
                    ("SampleCount", model.SampleCount > 0 ? model.SampleCount : null),
                    ("Seed", model.Seed)
                );
            }
        }

        return null;
    }

    private static string ImportOptions(ImportRecord record) =>
        Of(
            "",
            (
                "Topology",
                record.TopologyAtoms is { } atoms
                    ? new Code(
                        $"({Of("Import-Topology", ("LiteralPath", record.TopologyPath), ("Select", $"index {string.Join(' ', atoms)}"))})"
                    )
                    : record.TopologyPath
            ),
            ("Select", record.Selection),
            ("Format", record.Format == default ? null : record.Format),
            ("Concatenate", record.Files.Count > 1),
            ("ArrayName", record.ArrayNames),
            ("Column", record.Columns),
            ("DecimalSeparator", record.DecimalSeparator == default ? null : record.DecimalSeparator),
            ("Skip", record.Skip == 0 ? null : record.Skip),
            ("Stride", record.Stride == 1 ? null : record.Stride),
            ("TimeStep", record.TimeStep is { } step ? Literal(step.Step) + step.Unit : null),
            (record.TimeColumn == false ? "TimeColumn:$false" : "TimeColumn", record.TimeColumn is not null)
        );
}

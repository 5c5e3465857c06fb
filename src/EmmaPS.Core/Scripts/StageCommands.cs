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
            var paths = record.Files.Select(file => file.Path).ToList();
            string options = ImportOptions(record);
            if (paths.Count == 1 && runs.Count > 0 && runs[^1].Options == options)
                runs[^1].Paths.AddRange(paths);
            else
                runs.Add((paths, options));
        }

        return runs.Select(run => ImportFiles(command, run.Paths) + run.Options);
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
                ("Reweight", projection.Weighting == FrameWeighting.Koopman),
                ("Scaling", projection.Lag is null ? null : projection.Scaling),
                ("SingularFunction", projection.SingularFunction)
            );

    public static string? Cluster(Clustering clustering)
    {
        if (clustering is { IsSubsampled: true } or { Method: ClusteringMethod.KMeans, Seed: null })
            return null;
        bool isNamedAlone =
            clustering.Method is ClusteringMethod.KMeans or ClusteringMethod.KCenters or ClusteringMethod.KMedoids;

        bool needsHigherLimit =
            clustering.Method == ClusteringMethod.RegularSpace
            && clustering.ClusterCount > RegularSpace.DefaultMaximumClusterCount;

        // A grid numbers its parameters by column: BinCount1, BinCount2.
        var own = clustering.Fit.Parameters.GroupBy(
            parameter => parameter.Key.TrimEnd("0123456789".ToCharArray()),
            parameter => parameter.Value
        );
        return Of(
            $"Invoke-{clustering.Method}{(isNamedAlone ? "" : "Clustering")}",
            [
                .. own.Select(values => (values.Key, (object?)values.ToArray())),
                ("MaximumClusterCount", needsHigherLimit ? clustering.ClusterCount : null),
                ("Metric", Unless(ClusterMetric.Euclidean, clustering.Metric)),
                ("Stride", Unless(1, clustering.Stride)),
                ("Seed", clustering.Seed),
            ]
        );
    }

    private static string ImportFiles(string command, List<string> paths)
    {
        if (paths is [var only])
            return Of(command, ("LiteralPath", only));
        var lines = paths.Select(path => $"    {Literal(path)}\n");
        return $"{command} -LiteralPath @(\n{string.Concat(lines)})";
    }

    private static object? TopologyOf(ImportRecord record)
    {
        if (record.TopologyAtoms is not { } atoms)
            return record.TopologyPath;
        string selection = $"index {string.Join(' ', atoms)}";
        return new Code($"({Of("Import-Topology", ("LiteralPath", record.TopologyPath), ("Select", selection))})");
    }

    private static string ImportOptions(ImportRecord record) =>
        Of(
            "",
            ("Topology", TopologyOf(record)),
            ("Index", record.IndexPath),
            ("Select", record.Selection),
            ("Format", Unless(default, record.Format)),
            ("Concatenate", record.Files.Count > 1),
            ("ArrayName", record.ArrayNames),
            ("Column", record.Columns),
            ("DecimalSeparator", Unless(default, record.DecimalSeparator)),
            ("Skip", Unless(0, record.Skip)),
            ("Stride", Unless(1, record.Stride)),
            ("TimeStep", record.TimeStep is { } step ? Literal(step.Step) + step.Unit : null),
            (record.TimeColumn == false ? "TimeColumn:$false" : "TimeColumn", record.TimeColumn is not null)
        );
}

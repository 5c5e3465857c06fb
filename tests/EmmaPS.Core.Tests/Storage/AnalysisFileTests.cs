using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace EmmaPS.Tests;

public sealed class AnalysisFileTests : IDisposable
{
    internal static readonly string Fixtures = Path.Combine(
        Sample.Root,
        "tests",
        "EmmaPS.Core.Tests",
        "Storage",
        "Fixtures"
    );

    private readonly TemporaryFolder folder = new();

    public AnalysisFileTests() => File.Copy(Path.Combine(Fixtures, "run.xtc"), folder["run.xtc"]);

    public static TheoryData<string> Saved =>
        [.. Directory.GetFiles(Fixtures, "*.emma").Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryModelTypeHasACodec()
    {
        var saved = Codecs.All.Select(codec => codec.GetType().BaseType!.GenericTypeArguments[0]).ToHashSet();
        var models = typeof(Trajectory)
            .Assembly.GetExportedTypes()
            .Where(type =>
                type.IsClass
                && new[]
                {
                    typeof(IDiscreteSource),
                    typeof(ITrajectorySource),
                    typeof(IModelSource),
                    typeof(IEnsembleSource),
                }.Any(source => source.IsAssignableFrom(type))
            );
        Assert.Empty(models.Except(saved));
    }

    [Fact]
    public void ThinnedAndGatheredFramesKeepTheirSources()
    {
        var run = new RunContext();
        var features = (Trajectory)AnalysisFile.Read(Path.Combine(Fixtures, "features.emma"), run).Items[0];
        var thinned = features.Thin(new FrameRange(3, 5, 4));
        var gathered = GatheredFrames.Of("picks", [(thinned, 2), (features, 0)]);
        var whole = AlignedFrames.Of(features.Root, null, null, run);
        AnalysisFile.Write(folder["a.emma"], [thinned, gathered, whole], run);

        Trajectory[] copies = [.. AnalysisFile.Read(folder["a.emma"], run).Items.Cast<Trajectory>()];
        Assert.Equal(thinned.ToArray(), copies[0].ToArray());
        Assert.Equal(
            (thinned.StartTime, thinned.Timing, 5),
            (copies[0].StartTime, copies[0].Timing, copies[0].Root.FrameCount)
        );
        Assert.Equal([features.GetFrame(11), features.GetFrame(0)], copies[1].ToArray());
        Assert.Equal(whole.ToArray(), copies[2].ToArray());
        Assert.Equal(whole.FirstBox(run), copies[2].FirstBox(run));
    }

    [Fact]
    public void AFileCanReferToTheObjectsOfAnother()
    {
        var run = new RunContext();
        var basis = AnalysisFile.Write(
            folder["basis.emma"],
            AnalysisFile.Read(Path.Combine(Fixtures, "grid.emma"), run).Items,
            run
        );
        var clusters = (Clustering)basis.Items[0];
        AnalysisFile.Write(folder["a.emma"], clusters.Assign(clusters.Source, run), run, basis: basis);

        Assert.Same(clusters, ((DiscreteTrajectory)AnalysisFile.Read(folder["a.emma"], run, basis).Items[0]).Producer);
        Assert.Equal(
            clusters.Inertia,
            ((Clustering)((DiscreteTrajectory)AnalysisFile.Read(folder["a.emma"], run).Items[0]).Producer!).Inertia
        );
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "LaterFormat", "version 2")]
    [InlineData("\"markov-model\"", "\"System.IO.FileInfo\"", "LaterFormat", "System.IO.FileInfo")]
    [InlineData("\"estimator\":null", "\"estimator\":\"Newer\"", "LaterFormat", "'Newer'")]
    [InlineData("EmmaPS analysis", "other", "WrongFormat", "not an analysis file")]
    [InlineData("\"lag\":5", "\"lag\":0", "DamagedFile", "'lag'")]
    [InlineData("\"counts\":null", "\"counts\":0", "DamagedFile", "'counts'")]
    [InlineData("\"array0\"", "\"array9\"", "DamagedFile", "'states'")]
    public void AFaultInTheManifestIsNamed(string text, string replacement, string id, string fragment)
    {
        var entries = Unpack("markov-model");
        Replace(entries, text, replacement);
        Expect.Error(id, () => AnalysisFile.Read(Pack(entries), new RunContext()), "a.emma", fragment);
    }

    [Theory]
    [InlineData("\"resolved\":{", "\"resolved\":{\"newer\":{},", "LaterFormat", "'newer'")]
    [InlineData("\"cosSin\":false,", "", "DamagedFile", "'cosSin'")]
    [InlineData("\"minimumSeparation\":null", "\"minimumSeparation\":-1", "DamagedFile", "'minimumSeparation'")]
    public void FeaturesThatCannotBeBuiltAsSavedAreRefused(string text, string replacement, string id, string fragment)
    {
        var entries = Unpack("features");
        Replace(entries, text, replacement);
        Expect.Error(id, () => AnalysisFile.Read(Pack(entries), new RunContext()), fragment);
    }

    [Fact]
    public void FeaturesKeepTheirAtomsWhateverTheirSelectionsComeToMean()
    {
        var run = new RunContext();
        var features = Molecule
            .Ala2Run(stride: 2000)
            .Features(
                new FeatureRequest
                {
                    BackboneTorsion = true,
                    Angle =
                    [
                        ["4", "6", "8"],
                    ],
                    Distance = "backbone",
                    ResidueDistance = "backbone",
                    MinimumSeparation = 1,
                    Position = "backbone",
                    Rmsd = "backbone",
                    Align = "heavy",
                }
            );
        var entries = UnpackFile(AnalysisFile.Write(folder["b.emma"], [features], run).Path);
        Replace(entries, "\"backbone\"", "\"sidechain\"");
        var copy = (Trajectory)AnalysisFile.Read(Pack(entries), run).Items[0];
        Assert.Equal(features.ColumnNames, copy.ColumnNames);
        Assert.Equal(features.ToArray(), copy.ToArray());
    }

    [Fact]
    public void AContinuedRunMustJoinWhereItDid()
    {
        var run = new RunContext();
        string[] parts = [folder.Write("a", "0 1\n1 2\n2 3\n"), folder.Write("b", "2 3\n3 4\n")];
        var entries = UnpackFile(
            AnalysisFile
                .Write(
                    folder["b.emma"],
                    TrajectoryImport.Open(parts, new ImportRecord { TimeColumn = true }, run, concatenate: true),
                    run
                )
                .Path
        );
        Assert.Equal([1, 2, 3, 4], ((Trajectory)AnalysisFile.Read(Pack(entries), run).Items[0]).Values());
        Replace(entries, "\"fileEnds\":[2,", "\"fileEnds\":[3,");
        Expect.Error("FileChanged", () => ((Trajectory)AnalysisFile.Read(Pack(entries), run).Items[0]).GetFrame(0));
    }

    [Fact]
    public void AnOversizedArchiveIsRefusedUnread()
    {
        int count = (int)(MemoryBudget.Available / 4_000_000_000) + 1;
        byte[] bytes = File.ReadAllBytes(
            Pack(Enumerable.Range(0, count).ToDictionary(i => $"array{i}.npy", _ => new byte[1]))
        );

        // The directory's record of an entry starts with PK 1 2, and has the unpacked size 24 bytes on.
        for (int at = 0; at < bytes.Length; at++)
        {
            if (bytes.AsSpan(at).StartsWith("PK\u0001\u0002"u8))
                BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(at + 24), 4_000_000_000);
        }

        Expect.Error("TooLarge", () => AnalysisFile.Read(folder.Write("a.emma", bytes), new RunContext()), "a.emma");
    }

    [Fact]
    public void AChangedByteIsAnErrorOrChangesNothing()
    {
        byte[] original = File.ReadAllBytes(Path.Combine(Fixtures, "counts.emma"));
        byte[] Resaved(byte[] bytes) =>
            File.ReadAllBytes(
                AnalysisFile
                    .Write(
                        folder["b.emma"],
                        AnalysisFile.Read(folder.Write("a.emma", bytes), new RunContext()).Items,
                        new RunContext()
                    )
                    .Path
            );
        var (expected, random, refused) = (Resaved(original), new Random(1), 0);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = original[..(trial % 10 == 0 ? random.Next(1, original.Length) : original.Length)];
            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            if (!Survives(() => Assert.Equal(expected, Resaved(bytes)), $"trial {trial}"))
                refused++;
        }
        Assert.InRange(refused, 150, 300);
    }

    /// <summary>The checksums are right, so only the codecs stand between these values and the queries.</summary>
    [Theory]
    [MemberData(nameof(Saved))]
    public void AChangedValueIsAnErrorOrGivesAUsableObject(string name)
    {
        var (original, random, refused) = (Unpack(name), new Random(1), 0);
        string[] arrays = [.. original.Keys.Where(key => key != AnalysisFile.ManifestName)];
        Assert.True(Survives(() => Query(Pack(original)), "unchanged"));
        for (int trial = 0; trial < 60; trial++)
        {
            var entries = new Dictionary<string, byte[]>(original);
            string change =
                trial % 3 == 0
                    ? ChangeArray(entries, arrays[random.Next(arrays.Length)], random)
                    : ChangeField(entries, random);
            if (!Survives(() => Query(Pack(entries)), change))
                refused++;
        }
        Assert.InRange(refused, 10, 60);
    }

    private static string ChangeField(Dictionary<string, byte[]> entries, Random random)
    {
        static IEnumerable<JsonNode> Within(JsonNode node) =>
            ((node as JsonObject)?.Select(field => field.Value) ?? node as JsonArray ?? [])
                .OfType<JsonNode>()
                .SelectMany(child => Within(child).Prepend(child));
        var root = JsonNode.Parse(entries[AnalysisFile.ManifestName])!;
        var nodes = Within(root).Where(node => node.Parent is JsonObject || node.GetElementIndex() < 2).ToList();
        string[] values =
        [
            "null",
            "-1",
            "0",
            "1",
            "2",
            "3",
            "2147483647",
            "1e300",
            "\"NaN\"",
            "\"\"",
            "\"array1\"",
            "\"array4\"",
            "[]",
            "[0]",
            "{}",
            "true",
        ];
        var (node, value) = (nodes[random.Next(nodes.Count)], values[random.Next(values.Length)]);
        string change = $"{node.GetPath()} = {value}";
        node.ReplaceWith(JsonNode.Parse(value));
        entries[AnalysisFile.ManifestName] = Encoding.UTF8.GetBytes(root.ToJsonString());
        return change;
    }

    private static string ChangeArray(Dictionary<string, byte[]> entries, string name, Random random)
    {
        byte[] bytes = entries[name] = [.. entries[name]];
        int at = Math.Min(bytes.Length - 4, 128 + 4 * random.Next((bytes.Length - 128) / 4)),
            value = random.GetItems([-2, -1, 0, 1, 7, 1000, int.MaxValue], 1)[0];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(at), value);
        return $"{name} at {at} = {value}";
    }

    private static bool Survives(Action action, string change)
    {
        var failure = Record.Exception(action);
        Assert.True(failure is null or EmmaException, $"{change}: {failure}");
        return failure is null;
    }

    private static void Query(string path)
    {
        var run = new RunContext(1);
        foreach (object item in AnalysisFile.Read(path, run).Objects.Where(Codecs.IsItem))
        {
            foreach (var property in item.GetType().GetProperties())
                property.GetValue(item, System.Reflection.BindingFlags.DoNotWrapExceptions, null, null, null);
            _ = item switch
            {
                Trajectory trajectory => trajectory.GetFrame(trajectory.FrameCount - 1).Length,
                Projection projection => projection.GetWeights().Length,
                Clustering clusters => clusters.Rows().Count() + clusters.Assign([clusters.Centers], run).Length,
                CountMatrix counts => counts.Transitions().Count(),
                MarkovModel model => model.Chain.PassageSteps([0], run).Length,
                GradSets sets => sets.Lattice.Rows().Count(),
                MetastableSets sets => sets.Rows(0.9, run).Count() + sets.MembershipRows().Count(),
                ReactiveFlux flux => flux.Pathways(1, 10, run).Count(),
                HiddenMarkovModel hidden => hidden.EmissionRows().Count(),
                TramModel tram => tram.Rows().Count() + tram.GetEquilibrium(0).Reweighted!.Shares().Length,
                _ => 0,
            };
        }
    }

    /// <summary>In the manifest without its spaces and line ends.</summary>
    private static void Replace(Dictionary<string, byte[]> entries, string text, string replacement)
    {
        string manifest = JsonNode.Parse(entries[AnalysisFile.ManifestName])!.ToJsonString();
        Assert.Contains(text, manifest, StringComparison.Ordinal);
        entries[AnalysisFile.ManifestName] = Encoding.UTF8.GetBytes(
            manifest.Replace(text, replacement, StringComparison.Ordinal)
        );
    }

    private static Dictionary<string, byte[]> Unpack(string name) => UnpackFile(Path.Combine(Fixtures, $"{name}.emma"));

    private static Dictionary<string, byte[]> UnpackFile(string path)
    {
        using var archive = ZipFile.OpenRead(path);
        return archive.Entries.ToDictionary(
            entry => entry.FullName,
            entry =>
            {
                using var content = new BinaryReader(entry.Open());
                return content.ReadBytes((int)entry.Length);
            }
        );
    }

    private string Pack(Dictionary<string, byte[]> entries)
    {
        using var archive = new ZipArchive(File.Create(folder["a.emma"]), ZipArchiveMode.Create);
        foreach (var (name, bytes) in entries)
        {
            using var content = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
            content.Write(bytes);
        }
        return folder["a.emma"];
    }
}

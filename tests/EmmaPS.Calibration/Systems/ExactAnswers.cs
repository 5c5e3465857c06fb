using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS.Calibration;

/// <summary>
/// The exact populations and passage times of groups of clusters. Test frames from every cell go through the fitted
/// projection and clustering, which gives the share of each cell that lies in each cluster.
/// </summary>
internal sealed class ExactAnswers
{
    /// <summary>About this many test frames fix a population to 0.1 percentage points or better.</summary>
    private const int TestFrameCount = 12_000;

    /// <summary>
    /// Clusters crowd where the population is, so this many frames per cluster are dealt out by population as well.
    /// A cluster that no test frame reaches would belong to no well.
    /// </summary>
    private const int TestFramesPerCluster = 30;

    private readonly Simulator simulator;
    private readonly Lattice lattice;
    private readonly int clusterCount;

    /// <summary>The clusters of each cell's test frames.</summary>
    private readonly int[][] clustersOfCell;

    public ExactAnswers(Simulator simulator, Clustering clustering, RunContext run)
    {
        this.simulator = simulator;
        lattice = simulator.Lattice;
        clusterCount = clustering.ClusterCount;
        int FramesOf(double population) =>
            TestFrameCount / lattice.CellCount + (int)(population * TestFramesPerCluster * clusterCount);
        int[] cells =
        [
            .. lattice.Populations.SelectMany((population, cell) => Enumerable.Repeat(cell, FramesOf(population))),
        ];
        var frames = simulator.Observe(cells, noiseMemory: 0, new RandomStream(0));
        var projected = clustering.Projection?.Apply(frames) ?? frames;
        int[] labels = clustering.Assign([projected], run)[0].Labels;
        clustersOfCell =
        [
            .. labels.Index().GroupBy(frame => cells[frame.Index], frame => frame.Item).Select(Enumerable.ToArray),
        ];
    }

    /// <summary>The clusters that lie mostly nearest to each well.</summary>
    public int[][] ClustersOfWells()
    {
        var system = simulator.System;
        var weights = Matrix<double>.Build.Dense(clusterCount, system.Wells.Length);
        foreach (var (cell, (x, y)) in lattice.Positions.Index())
        {
            int well = system.NearestWell(x, y);
            foreach (int cluster in clustersOfCell[cell])
                weights[cluster, well] += lattice.Populations[cell] / clustersOfCell[cell].Length;
        }

        var byWell = Enumerable
            .Range(0, clusterCount)
            .Where(cluster => weights.Row(cluster).Sum() > 0)
            .ToLookup(cluster => weights.Row(cluster).MaximumIndex());
        return [.. system.Wells.Select((_, well) => byWell[well].ToArray())];
    }

    public double Population(IEnumerable<int> clusters) => lattice.Mean(Shares(clusters));

    /// <summary>In frames, for an observer who looks once per lag, as a model does.</summary>
    public double PassageTime(IEnumerable<int> from, IEnumerable<int> to, int lag) =>
        lag * lattice.PassageLooks(Shares(from), Shares(to), lag * simulator.StepsPerFrame);

    /// <summary>The t₂, in frames, that endless equilibrium data would give with these clusters at this lag.</summary>
    public double TimescaleOfClusters(int lag)
    {
        var shares = Matrix<double>.Build.Dense(lattice.CellCount, clusterCount);
        foreach (var (cell, clusters) in clustersOfCell.Index())
        {
            foreach (int cluster in clusters)
                shares[cell, cluster] += 1.0 / clusters.Length;
        }

        var weighted = shares.MapIndexed((cell, _, share) => share * lattice.Populations[cell]);
        var flows = weighted.TransposeThisAndMultiply(lattice.Propagator(lag * simulator.StepsPerFrame) * shares);
        var populations = weighted.ColumnSums();
        var symmetric = flows.MapIndexed(
            (i, j, flow) => flow == 0 ? 0 : flow / Math.Sqrt(populations[i] * populations[j])
        );
        double second = symmetric.Evd(Symmetricity.Symmetric).EigenValues[clusterCount - 2].Real;
        return -lag / Math.Log(second);
    }

    private double[] Shares(IEnumerable<int> clusters)
    {
        var inside = clusters.ToHashSet();
        return Array.ConvertAll(clustersOfCell, found => (double)found.Count(inside.Contains) / found.Length);
    }
}

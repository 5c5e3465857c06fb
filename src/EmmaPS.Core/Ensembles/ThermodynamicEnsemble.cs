using System.Collections.ObjectModel;

namespace EmmaPS;

/// <summary>One temperature, umbrella window or other bias, with the frames that were simulated under it.</summary>
public sealed class ThermodynamicEnsemble : IDiscreteSource
{
    internal ThermodynamicEnsemble(
        EnsembleBias bias,
        IReadOnlyList<SampledRun> runs,
        IEnumerable<ContinuousStretch> stretches
    )
    {
        Bias = bias;
        Name = bias.Description;
        Runs = runs;
        Stretches = [.. stretches];
        FrameCount = Stretches.Sum(stretch => (long)stretch.Frames.Count);
    }

    public string Name { get; }

    /// <summary>In the unit of the energies.</summary>
    public double KT => Bias.KT;

    /// <summary>0 for an ensemble that was not simulated, and is reached only by reweighting.</summary>
    public long FrameCount { get; }

    /// <summary>The number of stretches of unbroken dynamics.</summary>
    public int SegmentCount => Stretches.Length;

    /// <summary>The seed of Invoke-ReplicaExchange; null for other data.</summary>
    public int? Seed => Runs.Count > 0 ? Runs[0].States.Source?.Seed : null;

    /// <summary>One for each stretch of unbroken dynamics.</summary>
    public ReadOnlyCollection<DiscreteTrajectory> DiscreteTrajectories =>
        field ??= Array.ConvertAll(Stretches, stretch => stretch.States().Under(Condition)).AsReadOnly();

    internal EnsembleBias Bias { get; }

    /// <summary>All runs that were given together, in their order, whichever ensembles they visit.</summary>
    internal IReadOnlyList<SampledRun> Runs { get; }

    internal ContinuousStretch[] Stretches { get; }

    /// <summary>False for ensembles made from trajectories that were not clustered.</summary>
    internal bool HasStates => Runs.Any(run => run.States.Labels.Any(label => label >= 0));

    /// <summary>The name of an umbrella or a bias column leaves out the temperature.</summary>
    private string Condition =>
        field ??= Bias is TemperatureBias ? Name : FormattableString.Invariant($"{Name} at kT {KT:G10}");

    public override string ToString() => Name;

    /// <summary>One ensemble per bias.</summary>
    /// <param name="ensembleOf">The ensemble of a frame of a run; negative leaves the frame out.</param>
    /// <param name="discontinuityInterval">
    /// The dynamics break before every frame whose number is a multiple of this.
    /// </param>
    internal static ThermodynamicEnsemble[] Divide(
        IReadOnlyList<EnsembleBias> biases,
        IReadOnlyList<SampledRun> runs,
        Func<int, int, int> ensembleOf,
        int? discontinuityInterval
    )
    {
        bool BreaksBefore(int frame) => discontinuityInterval is int interval && frame % interval == 0;
        List<ContinuousStretch>[] stretches = [.. biases.Select(_ => new List<ContinuousStretch>())];
        foreach (var (index, run) in runs.Index())
        {
            runs[0].Data.Columns.RequireSame($"'{runs[0].Data.Name}'", run.Data.Columns, $"'{run.Data.Name}'");
            int start = 0;
            while (start < run.States.FrameCount)
            {
                int ensemble = ensembleOf(index, start);
                if (ensemble >= biases.Count)
                {
                    throw EmmaException.Argument(
                        "EnsembleNotFound",
                        $"-Index puts frame {start} of '{run.States}' in ensemble {ensemble}, "
                            + $"but the ensembles are 0 to {biases.Count - 1}."
                    );
                }

                int end = start + 1;
                while (end < run.States.FrameCount && !BreaksBefore(end) && ensembleOf(index, end) == ensemble)
                {
                    end++;
                }

                if (ensemble >= 0)
                    stretches[ensemble].Add(new ContinuousStretch(run, new FrameRange(start, end - start)));
                start = end;
            }
        }

        return [.. biases.Select((bias, ensemble) => new ThermodynamicEnsemble(bias, runs, stretches[ensemble]))];
    }
}

/// <summary>A discrete trajectory with the numbers from which each frame's biases follow.</summary>
internal sealed class SampledRun(DiscreteTrajectory states, FrameTable data)
{
    public DiscreteTrajectory States => states;

    public FrameTable Data { get; } = RequireSameLength(states, data);

    public static FrameTable RequireSameLength(DiscreteTrajectory states, FrameTable data) =>
        data.Values.RowCount == states.FrameCount
            ? data
            : throw EmmaException.Input(
                "LengthMismatch",
                $"'{states.Path ?? states.Name}' has {Phrase.Count(states.FrameCount, "frame")}, "
                    + $"but '{data.Name}' has numbers for {data.Values.RowCount:N0}. "
                    + "They must match frame for frame."
            );

    public SampledRun RequirePotentialEnergy() =>
        Data.Columns.Count == 1
            ? this
            : throw EmmaException.Input(
                "SeveralColumns",
                $"'{Data.Name}' has the columns {Phrase.List(Data.Columns.Names)}, "
                    + "but a frame has one potential energy. "
                    + Advice.Of($"Choose it with {Option.Column}.")
            );
}

/// <summary>Frames of unbroken dynamics in one ensemble.</summary>
internal readonly record struct ContinuousStretch(SampledRun Run, FrameRange Frames)
{
    /// <summary>
    /// A part of a run keeps no record of the import, since importing again would not give that part.
    /// </summary>
    public DiscreteTrajectory States()
    {
        if (Frames.Count == Run.States.FrameCount)
            return Run.States;
        var part = Run.States.Thin(Frames);
        return part.Relabel(part.Labels, part.Producer);
    }
}

namespace EmmaPS;

/// <summary>The differences between independent models of several systems, in states or sets that they share.</summary>
internal sealed class ModelComparison
{
    /// <summary>Beyond this, the rates between all pairs are too many to read and to solve for.</summary>
    private const int MostGroupsWithRates = 20;

    private readonly IReadOnlyList<(int Number, IReadOnlyList<int> States)> groups;
    private readonly SetNames names;
    private readonly EnergyScale energy;
    private readonly double confidence;

    /// <summary>From and To are places in <see cref="groups"/>.</summary>
    private readonly List<(ComparedQuantity Quantity, int From, int? To)> items = [];

    /// <param name="groups">Sets or single states, each with the number to report and its labels.</param>
    public ModelComparison(
        IReadOnlyList<(int Number, IReadOnlyList<int> States)> groups,
        SetNames names,
        EnergyScale energy,
        double confidence
    )
    {
        this.groups = groups;
        this.names = names;
        this.energy = energy;
        this.confidence = confidence;
        int[] all = [.. Enumerable.Range(0, groups.Count)];
        items.AddRange(all.Select(group => (ComparedQuantity.Population, group, (int?)null)));
        items.AddRange(all.Select(group => (ComparedQuantity.FreeEnergy, group, (int?)null)));
        if (groups.Count > MostGroupsWithRates)
            return;
        items.AddRange(all.Skip(1).Select(group => (ComparedQuantity.RelativeFreeEnergy, 0, (int?)group)));
        foreach (int from in all)
            items.AddRange(all.Where(to => to != from).Select(to => (ComparedQuantity.Rate, from, (int?)to)));
    }

    /// <param name="systems">The reference comes first.</param>
    public List<ModelDifference> Rows(IReadOnlyList<(string Name, MarkovModel Model)> systems, RunContext run)
    {
        var reference = systems[0].Model;
        foreach (var (name, model) in systems.Skip(1))
            SharedStates.Require(reference, model, name);
        if (groups.Count > MostGroupsWithRates)
        {
            run.Warn(
                $"Rates are compared between at most {MostGroupsWithRates} states or sets, and there are "
                    + $"{groups.Count:N0}. Pipe metastable sets as the reference, or give -Set."
            );
        }

        var measured = systems.Select(system => Measure(system.Name, system.Model, reference.Timing, run)).ToList();
        List<ModelDifference> rows = [];
        for (int system = 1; system < systems.Count; system++)
        {
            for (int k = 0; k < items.Count; k++)
                rows.Add(Row(systems[system].Name, k, measured[0][k], measured[system][k], reference.TimeUnit));
        }

        return rows;
    }

    /// <summary>The model's lag in the time unit of the reference.</summary>
    private static double LagTime(string name, MarkovModel model, Timing reference)
    {
        if (model.TimeUnit == reference.Unit)
            return model.LagTime;
        return model.Lag * model.Timing.InPicoseconds / reference.InPicoseconds * reference.Step
            ?? throw EmmaException.Input(
                "TimeStepMismatch",
                $"The times of '{name}' are in {model.TimeUnit}, but those of the reference in {reference.Unit}. "
                    + "Give both a -TimeStep such as 10ps."
            );
    }

    private Measurement[] Measure(string name, MarkovModel model, Timing reference, RunContext run)
    {
        double lagTime = LagTime(name, model, reference);
        int[] PositionsOf(IReadOnlyList<int> labels) =>
            [.. labels.Select(model.Index.PositionOf).Where(state => state >= 0).Distinct().Order()];
        int[][] positions = [.. groups.Select(group => PositionsOf(group.States))];
        WarnOfGaps(name, model, positions, run);
        double[] Values(MarkovChain chain, RunContext context)
        {
            bool NeedsPassages(int[] states) =>
                groups.Count is > 1 and <= MostGroupsWithRates && states.Length > 0 && states.Length < chain.Size;
            double[]?[] steps =
            [
                .. positions.Select(states => NeedsPassages(states) ? chain.PassageSteps(states, context) : null),
            ];
            double Population(int group) =>
                positions[group].Length > 0 ? chain.Population(positions[group]) : double.NaN;
            double Rate(int from, int to) =>
                steps[to] is { } passages ? 1 / (chain.Average(passages, positions[from]) * lagTime) : double.NaN;
            return
            [
                .. items.Select(item =>
                    item.Quantity switch
                    {
                        ComparedQuantity.Population => Population(item.From),
                        ComparedQuantity.FreeEnergy => energy.FreeEnergy(Population(item.From)),
                        ComparedQuantity.RelativeFreeEnergy => energy.FreeEnergy(
                            Population(item.To!.Value) / Population(item.From)
                        ),
                        _ => Rate(item.From, item.To!.Value),
                    }
                ),
            ];
        }

        // A matrix that was given is exact, while an estimate without samples has an error that is not known.
        bool isExact = model is { Counts: null, SampleCount: 0 };
        var intervalOf = model.Intervals(confidence, run, Values);
        double[] values = Values(model.Chain, run);

        // Only the rates stand for times, which are judged in the model's own unit.
        double WaitOf(double value, int k) =>
            items[k].Quantity == ComparedQuantity.Rate ? model.LagTime / (value * lagTime) : 0;
        double[] Waits(MarkovChain chain, RunContext context) => [.. Values(chain, context).Select(WaitOf)];
        string LabelOf(int place) => names.Label(groups[place].Number);
        string NameOf(int k) => $"the rate from {LabelOf(items[k].From)} to {LabelOf(items[k].To!.Value)} in '{name}'";
        bool[] isDetermined = Determinacy.Of(model, [.. values.Select(WaitOf)], Waits, NameOf, run);
        Measurement Measured(double value, int k)
        {
            if (!isDetermined[k])
                return new Measurement(double.NaN, default, IsExact: false);
            return new Measurement(value, isExact ? new(value, value) : intervalOf(k), isExact);
        }

        return [.. values.Select(Measured)];
    }

    private void WarnOfGaps(string name, MarkovModel model, int[][] positions, RunContext run)
    {
        string[] missing =
        [
            .. groups.Where((_, place) => positions[place].Length == 0).Select(group => names.Label(group.Number)),
        ];
        if (missing.Length > 0)
        {
            run.Warn(
                $"The model of '{name}' never reaches {Phrase.List(missing)}, so their differences are undetermined."
            );
        }

        int[] outside = model.Chain.Complement(positions.SelectMany(states => states));
        if (outside.Length > 0)
        {
            run.Warn(
                $"{Phrase.Percent(model.Chain.Population(outside))} of the population of '{name}' is in none of the "
                    + $"sets, in the states {Phrase.List(model.Index.LabelsAt(outside))}. "
                    + "Give sets that cover them with -Set."
            );
        }
    }

    private ModelDifference Row(string system, int k, Measurement reference, Measurement own, string timeUnit)
    {
        var (quantity, place, toPlace) = items[k];
        int from = groups[place].Number;
        int? to = toPlace is null ? null : groups[toPlace.Value].Number;
        bool hasRatio = quantity is ComparedQuantity.Population or ComparedQuantity.Rate;
        var difference = own.IntervalOfDifference(reference);
        var ratio = hasRatio ? own.Logarithm().IntervalOfDifference(reference.Logarithm()).Map(Math.Exp) : default;
        string unit = quantity switch
        {
            ComparedQuantity.Population => "",
            ComparedQuantity.Rate => $"1/{timeUnit}",
            _ => energy.Unit,
        };
        return new ModelDifference(
            system,
            quantity,
            from,
            to,
            to is null ? names.Label(from) : $"{names.Label(from)} > {names.Label(to.Value)}",
            reference.Value,
            own.Value,
            own.Value - reference.Value,
            difference.Lower,
            difference.Upper,
            hasRatio ? own.Value / reference.Value : null,
            ratio.Lower,
            ratio.Upper,
            unit
        )
        {
            IsDetermined = !double.IsNaN(own.Value - reference.Value),
        };
    }

    private readonly record struct Measurement(double Value, Interval Interval, bool IsExact)
    {
        public Measurement Logarithm() => new(Math.Log(Value), Interval.Map(Math.Log), IsExact);

        /// <summary>
        /// The margins of two independent estimates add in quadrature, each on the side that moves the difference
        /// that way. This keeps the skew of both intervals (Zou and Donner 2008).
        /// </summary>
        public Interval IntervalOfDifference(Measurement other)
        {
            double difference = Value - other.Value;
            if (double.IsNaN(difference) || (IsExact && other.IsExact))
                return default;
            if (Interval is not ({ } lower, { } upper) || other.Interval is not ({ } otherLower, { } otherUpper))
                return default;
            double below = double.Hypot(Value - lower, otherUpper - other.Value);
            double above = double.Hypot(upper - Value, other.Value - otherLower);
            return new Interval(difference - below, difference + above);
        }
    }
}

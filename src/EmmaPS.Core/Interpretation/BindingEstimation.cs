namespace EmmaPS;

/// <summary>The constants of binding, from a model and the coordinates behind it.</summary>
internal static class BindingEstimation
{
    /// <summary>A model that lacks more of the bound frames, or of the free ones, describes another reaction.</summary>
    private const double LeastShareInModel = 0.5;

    /// <param name="sets">Those of the model, if it has any.</param>
    public static BindingKinetics Of(MarkovModel model, MetastableSets? sets, BindingOptions options, RunContext run)
    {
        if (model.Counts?.DiscreteTrajectories is not { Count: > 0 } states)
        {
            throw EmmaException.Argument(
                "NoTrajectories",
                "The model was made from a matrix, so it has no frames in which to find the ligand and count events."
            );
        }

        double secondsPerTime = SecondsPerTime(model.Timing);
        var system = BindingSystem.Of(new LabelledFrames(states, model, options.Coordinates), sets, options, run);
        var ends = system.Ends;
        bool isSpanned =
            HasEventsBothWays(ends)
            && Holds(model, ends.Bound)
            && Holds(model, ends.Free)
            && DeterminesRates(model, ends, run);
        if (isSpanned && sets is null)
            ends = BindingCores.WithWholeBasin(ends, model, run);
        var cores = isSpanned ? BindingCores.Of(ends, model, sets, run) : ends;
        if (!HasEventsBothWays(cores))
            cores = ends;
        var binding = Events(cores, BindingEnds.FreeLabel, BindingEnds.BoundLabel);
        var unbinding = Events(cores, BindingEnds.BoundLabel, BindingEnds.FreeLabel);
        var (on, off, odds) = isSpanned
            ? FromModel(model, ends, cores, binding, unbinding, options.Confidence, run)
            : FromEvents(binding, unbinding, options.Confidence, run);

        double concentration = system.Concentration;
        var energy = new EnergyScale(options.Temperature);
        var onRate = on.Map(rate => rate / secondsPerTime / concentration);
        var offRate = off.Map(rate => rate / secondsPerTime);
        var freeEnergy = odds.Map(ratio => energy.FreeEnergy(ratio / concentration));
        return new BindingKinetics(
            system.Ligand,
            system.Site,
            onRate.Value,
            onRate.Lower,
            onRate.Upper,
            offRate.Value,
            offRate.Lower,
            offRate.Upper,
            freeEnergy.Value,
            freeEnergy.Lower,
            freeEnergy.Upper,
            (int)binding.Count,
            (int)unbinding.Count,
            new StateList(ends.BoundSets),
            new StateList(ends.FreeSets),
            new StateList(ends.Bound),
            new StateList(ends.Free),
            system.LigandCount,
            concentration,
            options.Temperature,
            isSpanned ? BindingMethod.Model : BindingMethod.EventCount
        );
    }

    private static double SecondsPerTime(Timing timing) =>
        timing.InPicoseconds / timing.Step * 1e-12
        ?? throw EmmaException.Argument(
            "TimeStepUnknown",
            $"Rates per second need a physical time step, but that of the data is {timing}. "
                + "Import them with a -TimeStep such as 10ps."
        );

    private static EventRate Events(BindingEnds ends, int from, int to)
    {
        var waits = new ObservedWaits(ends.Labels, [from], [to]);
        return new EventRate(waits.FinishedCount, waits.TotalTime);
    }

    private static bool HasEventsBothWays(BindingEnds ends) =>
        Events(ends, BindingEnds.FreeLabel, BindingEnds.BoundLabel).Count > 0
        && Events(ends, BindingEnds.BoundLabel, BindingEnds.FreeLabel).Count > 0;

    public static int[] PositionsIn(MarkovModel model, IEnumerable<int> labels) =>
        [.. labels.Select(model.Index.PositionOf).Where(position => position >= 0)];

    private static bool Holds(MarkovModel model, int[] labels)
    {
        var frames = new LabelledFrames(model.Counts!.DiscreteTrajectories);
        double FramesIn(IEnumerable<int> states) =>
            states.Select(frames.Index.PositionOf).Where(state => state >= 0).Sum(state => frames.FrameCounts[state]);
        return FramesIn(labels.Intersect(model.States)) > LeastShareInModel * FramesIn(labels);
    }

    private static bool DeterminesRates(MarkovModel model, BindingEnds ends, RunContext run)
    {
        int[] bound = PositionsIn(model, ends.Bound);
        int[] free = PositionsIn(model, ends.Free);
        double Passage(MarkovChain chain, int[] from, int[] to, RunContext inner) =>
            model.LagTime * chain.Average(chain.PassageSteps(to, inner), from);
        double[] Times(MarkovChain chain, RunContext inner) =>
            [Passage(chain, free, bound, inner), Passage(chain, bound, free, inner)];
        return !Determinacy.Of(model, Times(model.Chain, run), Times, _ => "a rate", run.Quiet()).Contains(false);
    }

    /// <summary>The two rates per time unit, and the odds of being bound.</summary>
    private static (Constant On, Constant Off, Constant Odds) FromEvents(
        EventRate binding,
        EventRate unbinding,
        double confidence,
        RunContext run
    )
    {
        string reason = (binding.Count, unbinding.Count) switch
        {
            (0, 0) => "The ligand neither binds nor leaves in the trajectories, so the rates have only upper bounds.",
            (0, _) => "The ligand never binds in the trajectories, so OnRate and FreeEnergy are only bounded.",
            (_, 0) => "The ligand never leaves the bound pose for the free state, "
                + "so OffRate and FreeEnergy are only bounded.",
            _ => "Most of the bound or of the free frames are not connected to the model's states, "
                + "or the model's passage times between them are undetermined.",
        };
        run.Warn(reason + " The constants come from the counted events, not from the model.");
        return (
            Constant.Of(binding.Value, binding.Interval(confidence)),
            Constant.Of(unbinding.Value, unbinding.Interval(confidence)),
            Constant.Of(binding.Value / unbinding.Value, binding.RatioInterval(unbinding, confidence))
        );
    }

    /// <summary>
    /// Samples of a model cannot show how little one or two events say, so each interval also spans that of the events.
    /// </summary>
    private static (Constant On, Constant Off, Constant Odds) FromModel(
        MarkovModel model,
        BindingEnds ends,
        BindingEnds cores,
        EventRate binding,
        EventRate unbinding,
        double confidence,
        RunContext run
    )
    {
        int[] bound = PositionsIn(model, ends.Bound);
        int[] free = PositionsIn(model, ends.Free);
        int[] boundCore = PositionsIn(model, cores.Bound);
        int[] freeCore = PositionsIn(model, cores.Free);
        double[] Constants(MarkovChain chain, RunContext context)
        {
            double on = 1 / chain.Average(chain.PassageSteps(boundCore, context), freeCore);
            double off = 1 / chain.Average(chain.PassageSteps(freeCore, context), boundCore);

            // Looking once per lag misses round trips. For two states, the probabilities per lag sum to 1 − exp(−kτ).
            double sum = on + off;
            double perTime = (sum is > 1e-8 and < 1 ? -Math.Log(1 - sum) / sum : 1) / model.LagTime;
            return [on * perTime, off * perTime, chain.Population(bound) / chain.Population(free)];
        }

        double[] values = Constants(model.Chain, run);
        var sampled = model.Intervals(confidence, run, Constants);
        var on = binding.At(values[0]);
        var off = unbinding.At(values[1]);
        var oddsOfEvents = on.RatioInterval(off, confidence).Map(ratio => ratio * values[2] * values[1] / values[0]);
        WarnOfOtherPoses(model.Chain, bound, free, run);
        return (
            Constant.Of(values[0], sampled(0).Spanning(on.Interval(confidence))),
            Constant.Of(values[1], sampled(1).Spanning(off.Interval(confidence))),
            Constant.Of(values[2], sampled(2).Spanning(oddsOfEvents))
        );
    }

    private static void WarnOfOtherPoses(MarkovChain chain, int[] bound, int[] free, RunContext run)
    {
        double between = chain.Population(chain.Complement([.. bound, .. free]));
        if (between <= Math.Max(chain.Population(bound), chain.Population(free)))
            return;
        run.Warn(
            $"{Phrase.Percent(between)} of the population is in poses that count as neither bound nor free. "
                + "Name the sets with -BoundSet and -FreeSet if some of them should."
        );
    }

    private readonly record struct Constant(double Value, double Lower, double Upper)
    {
        public static Constant Of(double value, Interval interval) =>
            new(value, interval.Lower!.Value, interval.Upper!.Value);

        public Constant Map(Func<double, double> monotonic) =>
            Of(monotonic(Value), new Interval(Lower, Upper).Map(monotonic));
    }
}

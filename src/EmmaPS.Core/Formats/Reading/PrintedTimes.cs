using System.Globalization;

namespace EmmaPS;

/// <summary>
/// Restores times that were printed with too few digits for their step. Frames 2.5 ps apart have gaps of 0.002 and
/// 0.003 in ns to three decimals, and frames 2 ps apart have gaps of 0 and 10 once %g has passed a million.
/// </summary>
internal sealed class PrintedTimes
{
    /// <summary>Times with more digits than this are taken as exact.</summary>
    private const int MostDigits = 9;

    /// <summary>Times with fewer significant digits are round numbers, and not rounded ones.</summary>
    private const int FewestDigits = 3;

    /// <summary>Those of %g. Times that need them all have been rounded for certain.</summary>
    private const int UsualDigits = 6;

    /// <summary>
    /// Where the step is within this share of one printed unit, gaps of 0 and 2 units are more likely a restart's.
    /// </summary>
    private const double NearOneUnit = 0.15;

    /// <summary>Rounding recurs. Fewer odd gaps than this, among many even ones, have another cause.</summary>
    private const int FewestOddGaps = 3;

    /// <summary>A step that the digits leave open by more than this share gives a warning.</summary>
    private const double WorthAWarning = 0.025;

    private readonly double[] values;
    private readonly int digits;

    /// <summary>The unit of the last printed digit of each time.</summary>
    private readonly double[] units;

    private PrintedTimes(double[] values)
    {
        this.values = values;
        int decimals = Fewest(0, (_, count) => Math.Pow(10, -count));
        digits = Fewest(FewestDigits, LastSignificantUnit);
        double decimalUnit = Math.Pow(10, -decimals);
        units = Array.ConvertAll(values, value => Math.Max(decimalUnit, LastSignificantUnit(value, digits)));

        // The fewest digits from `first` on with which all the times can have been printed.
        int Fewest(int first, Func<double, int, double> unitOf)
        {
            int count = first;
            while (count <= MostDigits && !Array.TrueForAll(values, value => IsWhole(value / unitOf(value, count))))
                count++;
            return count;
        }
    }

    /// <summary>Text seldom holds more digits than a float32, in which most programs keep their clock.</summary>
    public static FrameTimes Of(double[] values, string unit)
    {
        var printed = new FrameTimes(values, unit, FrameTimes.Float32);
        int oddGaps = printed.IrregularGapCount();
        bool recurs = oddGaps >= FewestOddGaps || (oddGaps > 0 && 4 * oddGaps >= values.Length - 1);
        return recurs ? new PrintedTimes(values).Restore(printed, oddGaps) : printed;
    }

    private static bool IsWhole(double number) => Math.Abs(number - Math.Round(number)) < 1e-5;

    private static double LastSignificantUnit(double value, int digits) =>
        value == 0 ? double.Epsilon : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - digits + 1);

    /// <summary>The times on even steps, or as printed if rounding does not explain their odd gaps.</summary>
    private FrameTimes Restore(FrameTimes printed, int oddGaps)
    {
        double rough = RoughStep();
        bool mayBeRestarts = rough < 2 * units.Min();
        if (!(rough > 0) || (mayBeRestarts && oddGaps < FewestOddGaps))
            return printed;
        var stretches = EvenStretches(rough);
        int evenGaps = values.Length - stretches.Count;
        if (stretches.Count - 1 >= oddGaps || evenGaps == 0)
            return printed;

        double mean = stretches.Sum(stretch => values[stretch[stretch.Count - 1]] - values[stretch.Start]) / evenGaps;
        double step = Enumerable
            .Range(1, MostDigits)
            .Select(count => mean.ToString($"G{count}", CultureInfo.InvariantCulture))
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
            .FirstOrDefault(candidate => stretches.TrueForAll(stretch => StartOf(stretch, candidate) is not null));
        if (!(step > 0))
            return printed;

        var restored = new double[values.Length];
        foreach (var stretch in stretches)
        {
            double start = StartOf(stretch, step)!.Value;
            for (int i = 0; i < stretch.Count; i++)
                restored[stretch[i]] = start + i * step;
        }

        // Two ends, each off by up to half a unit, limit what a stretch says about its step.
        double uncertainty = units.Max() / (stretches.Max(stretch => stretch.Count) - 1);
        bool isUncertain = uncertainty > WorthAWarning * step || (mayBeRestarts && digits < UsualDigits);
        return printed with
        {
            Values = restored,
            Doubt = isUncertain ? "its times are printed with too few digits" : null,
        };
    }

    /// <summary>
    /// The median slope of windows long enough for rounding to average out. Restarts spoil only some.
    /// </summary>
    private double RoughStep()
    {
        const int Windows = 15;
        const int ShortestWindow = 100;
        int gaps = values.Length - 1;
        int length = Math.Min(gaps, Math.Max(ShortestWindow, gaps / Windows));
        double[] slopes =
        [
            .. Enumerable
                .Range(0, gaps / length)
                .Select(window => (values[(window + 1) * length] - values[window * length]) / length)
                .Order(),
        ];
        return slopes[slopes.Length / 2];
    }

    /// <summary>The frames, divided at the gaps that rounding cannot explain.</summary>
    private List<FrameRange> EvenStretches(double step)
    {
        List<FrameRange> stretches = [];
        int start = 0;
        for (int frame = 1; frame < values.Length; frame++)
        {
            double unit = Math.Max(units[frame - 1], units[frame]);
            bool isOneUnit = units[frame - 1] == units[frame] && Math.Abs(step / unit - 1) < NearOneUnit;
            double tolerance = (isOneUnit ? unit / 2 : unit) + 2 * FrameTimes.Float32 * Math.Abs(values[frame]);
            if (Math.Abs(values[frame] - values[frame - 1] - step) <= tolerance)
                continue;
            stretches.Add(new FrameRange(start, frame - start));
            start = frame;
        }

        stretches.Add(new FrameRange(start, values.Length - start));
        return stretches;
    }

    /// <summary>
    /// A start from which even steps round to all times of the stretch, if possible a whole number of steps; null if
    /// there is none.
    /// </summary>
    private double? StartOf(FrameRange stretch, double step)
    {
        double earliest = double.MinValue;
        double latest = double.MaxValue;
        for (int i = 0; i < stretch.Count; i++)
        {
            double value = values[stretch[i]];
            double error = units[stretch[i]] / 2 + FrameTimes.Float32 * (Math.Abs(value) + units[stretch[i]]);
            earliest = Math.Max(earliest, value - i * step - error);
            latest = Math.Min(latest, value - i * step + error);
        }

        if (earliest > latest)
            return null;
        double middle = (earliest + latest) / 2;
        double whole = Math.Round(middle / step) * step;
        return whole >= earliest && whole <= latest ? whole : middle;
    }
}

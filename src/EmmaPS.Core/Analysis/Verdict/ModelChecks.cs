namespace EmmaPS;

/// <summary>Whether the model describes the data: its lag, its predictions and its sets.</summary>
internal sealed class ModelChecks(Evidence evidence, KineticEvidence kinetics, Checklist list)
{
    /// <summary>
    /// In probability. With a million frames nearly any model is outside its errors, so up to this is forgiven.
    /// </summary>
    private const double SmallDeviation = 0.05;

    /// <summary>
    /// In probability. A larger deviation that lies within its errors shows only that the errors are wide.
    /// </summary>
    private const double LargeDeviation = 0.15;

    public static double Deviation(ChapmanKolmogorovPoint point) => Math.Abs(point.Predicted - point.Estimated);

    /// <summary>
    /// The one advice on the lag. It names only the lag that the analysis would take, so it cannot go in a circle.
    /// </summary>
    private string LagAdvice
    {
        get
        {
            const string Otherwise = "Use other features or more clusters, or New-HiddenMarkovModel.";
            string best = evidence.Extent.DescribeLag(kinetics.BestLag);
            if (!kinetics.Plateau.IsLevel(kinetics.BestLag))
            {
                return $"No other lag helps: {kinetics.Plateau.Process.Name} is level at none that the data allow. "
                    + $"{Otherwise}";
            }
            return kinetics.BestLag == kinetics.Lag ? Otherwise : $"Use a -Lag of {best}.";
        }
    }

    public void Plateau()
    {
        var plateau = kinetics.Plateau;
        string finding = plateau.Describe(kinetics.Lag);
        string subject = kinetics.Leading == 2 ? "the slowest timescale" : plateau.Process.Name;
        if (list.Status == AnalysisStatus.InsufficientData)
        {
            list.AddInconclusive(Checklist.Converged, "not with so few data");
        }
        else if (!plateau.CanTell(kinetics.Lag))
        {
            var objection = Objection.Tentative($"no longer lag can show whether {subject} has converged", LagAdvice);
            list.AddInconclusive(Checklist.Converged, finding, objection);
        }
        else
        {
            var objection = Objection.Tentative($"{subject} has not converged with the lag", LagAdvice);
            list.Add(Checklist.Converged, finding, plateau.IsLevel(kinetics.Lag) ? null : objection);
        }
    }

    public void Test()
    {
        if (evidence.Test.Length == 0)
        {
            var tooShort = Objection.Tentative(
                "the trajectories are too short for the Chapman-Kolmogorov test",
                "Use longer trajectories."
            );
            list.AddInconclusive(Checklist.Test, "not run", tooShort);
            return;
        }

        string span = evidence.Extent.DescribeTime((long)evidence.Test[^1].Step * kinetics.Lag);
        Judge(list, Checklist.Test, evidence.Test, span, LagAdvice);
    }

    /// <summary>
    /// Adds the outcome of a Chapman-Kolmogorov test that reaches over the time <paramref name="span"/>.
    /// </summary>
    public static void Judge(
        Checklist list,
        string name,
        IReadOnlyList<ChapmanKolmogorovPoint> points,
        string span,
        string advice
    )
    {
        double largest = points.Max(Deviation);
        double largestOutside = points.Where(point => !point.WithinError).Select(Deviation).Append(0).Max();
        string size = $"off by up to {largest:0.000} over {span}";
        if (largestOutside > SmallDeviation)
        {
            string cause = $"it fails the Chapman-Kolmogorov test by up to {largestOutside:0.00} in probability";
            list.Add(name, size, Objection.Tentative(cause, advice));
        }
        else if (largest > LargeDeviation)
        {
            string cause = "the errors of the Chapman-Kolmogorov test are too wide to confirm the model";
            var objection = Objection.Tentative(cause, Objection.SimulateMore);
            list.AddInconclusive(name, $"{size}, but within its wide errors", objection);
        }
        else if (list.Status == AnalysisStatus.InsufficientData)
        {
            list.AddInconclusive(name, $"{size}, on too few data");
        }
        else
        {
            list.Add(name, largestOutside > 0 ? $"{size}; outside its errors, but only slightly" : size);
        }
    }

    public void Stays()
    {
        var spread = kinetics.StaySpread;
        if (!kinetics.KeepsSets || !spread.IsTooWide)
            return;
        var objection = Objection.Tentative(
            "the stays in its sets are too unequal for one rate, as when the features lack a slow coordinate",
            "Add features that could tell the short stays from the long ones, or use New-HiddenMarkovModel."
        );
        list.Add(
            "Stays",
            $"the variance of {spread.Count:N0} stays is {1 + spread.Excess:0.0} times that of one rate",
            objection
        );
    }

    public void Barriers()
    {
        const string Name = "Metastable";
        var sets = kinetics.Sets;
        string finding = $"a gap of {sets.Gap:#,0.0}; the sets hold {(1 - sets.Blur) * 100:0}% of each slow process";
        if (!kinetics.KeepsSets && list.Status == AnalysisStatus.InsufficientData)
        {
            list.AddInconclusive(Name, $"too few data to show a barrier: with {sets.Sets.SetCount} sets, {finding}");
            return;
        }

        Objection? objection = null;
        if (!kinetics.KeepsSets)
        {
            finding = $"no barrier: with {sets.Sets.SetCount} sets, {finding}";
            objection = Objection.Tentative(
                "its slow motion crosses no barrier, as in diffusion, so there are no metastable sets",
                "Use the timescale, and look at the free-energy surface (Get-FreeEnergySurface). "
                    + "-SetCount divides the states even so."
            );
        }
        else if (!sets.HasBarriers || sets.Gap < SpectralGap.ClearRatio)
        {
            objection = Objection.Tentative(
                sets.HasBarriers
                    ? "the timescales have no clear gap after the sets"
                    : "the sets blend into each other, as parts of one basin do",
                "Use the timescales, but not the borders of the sets."
            );
        }

        list.Add(Name, finding, objection);
    }
}

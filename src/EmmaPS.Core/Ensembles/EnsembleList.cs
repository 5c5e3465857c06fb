namespace EmmaPS;

/// <summary>Prepares the ensembles that TRAM or MBAR is to combine.</summary>
internal static class EnsembleList
{
    public static IReadOnlyList<ThermodynamicEnsemble> Checked(IReadOnlyList<ThermodynamicEnsemble> ensembles)
    {
        if (ensembles.All(ensemble => ensemble.FrameCount == 0))
        {
            throw EmmaException.Input(
                "NoInput",
                "No ensembles with frames came in. Check the earlier stages and filters of the pipeline."
            );
        }

        var twice = ensembles.CountBy(ensemble => ensemble).FirstOrDefault(entry => entry.Value > 1).Key;
        if (twice is not null)
        {
            throw EmmaException.Input(
                "RepeatedEnsemble",
                $"The ensemble '{twice}' came in more than once, which would count its frames again."
            );
        }

        var biased = ensembles.Where(ensemble => ensemble.Bias is not NoBias).ToList();
        foreach (var other in biased)
        {
            if (other.Bias.Kind != biased[0].Bias.Kind)
            {
                throw EmmaException.Input(
                    "EnsembleMismatch",
                    $"Ensembles of {biased[0].Bias.Kind} cannot be combined with {other.Bias.Kind}. "
                        + "Give the reduced energy of every frame in every ensemble to New-Ensemble -BiasEnergy."
                );
            }

            var columns = biased[0].Runs[0].Data.Columns;
            columns.RequireSame($"the ensemble '{biased[0]}'", other.Runs[0].Data.Columns, $"'{other}'");
        }

        return ensembles;
    }

    /// <summary>Umbrellas and bias energies get the unbiased ensemble at the end, unless one of them is it.</summary>
    public static (IReadOnlyList<ThermodynamicEnsemble> Ensembles, int? Unbiased) WithUnbiased(
        IReadOnlyList<ThermodynamicEnsemble> ensembles
    )
    {
        if (ensembles[0].Bias is TemperatureBias)
            return (ensembles, null);
        DenseMatrix[] tables =
        [
            .. ensembles.SelectMany(ensemble => ensemble.Runs).Distinct().Select(run => run.Data.Values),
        ];
        static bool IsZeroOn(DenseMatrix table, EnsembleBias bias) =>
            Enumerable.Range(0, table.RowCount).All(row => bias.Of(table.Row(row)) == 0);
        foreach (var (k, ensemble) in ensembles.Index())
        {
            if (tables.All(table => IsZeroOn(table, ensemble.Bias)))
                return (ensembles, k);
        }

        return ([.. ensembles, new ThermodynamicEnsemble(new NoBias(ensembles[0].KT), [], [])], ensembles.Count);
    }
}

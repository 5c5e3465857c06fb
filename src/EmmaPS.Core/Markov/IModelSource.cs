namespace EmmaPS;

/// <summary>Anything that is accepted wherever its Markov model is.</summary>
internal interface IModelSource : IMatrixSource
{
    MarkovModel Model { get; }

    IReadOnlyList<DiscreteTrajectory> IMatrixSource.CountedTrajectories => Model.Counts?.DiscreteTrajectories ?? [];

    /// <summary>The transition matrix.</summary>
    MatrixData IMatrixSource.ToMatrix(MatrixExport export, RunContext run) =>
        export.Between(Model.Index, Model.Chain.Matrix, run);
}

/// <summary>A result with one Markov model per thermodynamic ensemble; queries choose one with -Ensemble.</summary>
internal interface IEnsembleSource
{
    int EnsembleCount { get; }

    MarkovModel GetModel(int ensemble);

    /// <summary>
    /// For queries that need only π: a model over all states, also those that no transition of the ensemble links.
    /// </summary>
    MarkovModel GetEquilibrium(int ensemble);
}

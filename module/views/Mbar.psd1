@{
    'EmmaPS.MbarModel' = 'EnsembleCount:D', 'UnbiasedEnsemble:D', 'FrameCount:N0', 'SampleCount:D', 'Converged',
        'IterationCount:D'
}

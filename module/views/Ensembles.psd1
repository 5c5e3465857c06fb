@{
    'EmmaPS.ThermodynamicEnsemble' = 'Name', 'KT:G6', 'FrameCount:N0', 'SegmentCount:N0'
    'EmmaPS.TramModel'             = 'StateCount:N0', 'EnsembleCount:D', 'UnbiasedEnsemble:D', 'Lag:D', 'LagTime:T6',
        'Converged', 'IterationCount:D'
    'EmmaPS.EnsembleFreeEnergy'    = 'Ensemble:D', 'Name', 'FreeEnergy:F4', 'Lower:F4', 'Upper:F4', 'EnergyUnit',
        'FrameCount:N0', 'StateCount:N0', 'Coverage:G4'
}

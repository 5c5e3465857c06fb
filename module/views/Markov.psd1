@{
    'EmmaPS.CountMatrix'            = 'StateCount:N0', 'TotalCount:#,0.##', 'Lag:D', 'LagTime:G6', 'TimeUnit',
        'CountMode', 'Prior:G4'
    'EmmaPS.CountedTransition'      = 'From:D', 'To:D', 'TransitionCount:#,0.###'
    'EmmaPS.ConnectedSet'           = 'Index:D', 'StateCount:N0', 'CountFraction:G4', 'States'
    'EmmaPS.MarkovModel'            = 'StateCount:N0', 'Lag:D', 'LagTime:G6', 'TimeUnit', 'Estimator', 'Converged',
        'SampleCount:N0'
    'EmmaPS.ImpliedTimescale'       = 'Lag:D', 'LagTime:G6', 'Process:D', 'Eigenvalue:F6', 'Timescale:G5', 'Lower:G5',
        'Upper:G5', 'TimeUnit'
    'EmmaPS.StatePopulation'        = 'State:D', 'Probability:G4', 'Lower:G4', 'Upper:G4', 'FreeEnergy:F3',
        'EnergyUnit', 'Lifetime:G5', 'TimeUnit'
    'EmmaPS.Transition'             = 'From:D', 'To:D', 'Probability:G4', 'Lower:G4', 'Upper:G4', 'Rate:G4',
        'TransitionTime:G5', 'TransitionCount:#,0.###', 'TimeUnit'
    'EmmaPS.EigenvectorEntry'       = 'Process:D', 'State:D', 'Eigenvalue:F6', 'Left:G4', 'Right:G4',
        'LeftImaginary:G4', 'RightImaginary:G4'
    'EmmaPS.PassageTime'            = 'From', 'To', 'Time:G5', 'Lower:G5', 'Upper:G5', 'TimeUnit'
    'EmmaPS.MetastableSets'         = 'SetCount:D', 'Method', 'Model',
        @{ Label = 'Populations'; Script = '$_.Sets.Population.ForEach({ $_.ToString("G3") }) -join "  "' }
    'EmmaPS.MetastableSet'          = 'Index:D', 'Population:G4', 'Lower:G4', 'Upper:G4', 'FrameShare:G4',
        'Lifetime:G5', 'TimeUnit', 'StateCount:N0', 'States'
    'EmmaPS.SetMembership'          = 'State:D', 'Set:D', 'Membership:F4', 'IsAssigned'
    'EmmaPS.ChapmanKolmogorovPoint' = 'Set:D', 'Step:D', 'Time:G6', 'TimeUnit', 'Predicted:F4', 'Estimated:F4',
        'StandardError:F4', 'WithinError'
    'EmmaPS.ReactiveFlux'           = 'From', 'To', 'TotalFlux:G4', 'Rate:G4', 'Lower:G4', 'Upper:G4', 'TimeUnit'
    'EmmaPS.Committor'              = 'State:D', 'Forward:G4', 'Lower:G4', 'Upper:G4', 'Backward:G4', 'Probability:G4'
    'EmmaPS.FluxTransition'         = 'From:D', 'To:D', 'NetFlux:G4', 'Lower:G4', 'Upper:G4', 'GrossFlux:G4',
        'Share:G4', 'TimeUnit'
    'EmmaPS.ReactivePathway'        = 'Index:D', 'Flux:G4', 'Share:F4', 'CumulativeShare:F4',
        @{ Label = 'States'; Script = '$_.States -join " > "' }
}

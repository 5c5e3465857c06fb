@{
    'EmmaPS.CountMatrix'            = 'StateCount:N0', 'TotalCount:#,0.##', 'Lag:D', 'LagTime:T6',
        'CountMode', 'Prior:G4'
    'EmmaPS.CountedTransition'      = 'From:D', 'To:D', 'TransitionCount:#,0.###'
    'EmmaPS.ConnectedSet'           = 'Index:D', 'StateCount:N0', 'CountFraction:G4', 'States'
    'EmmaPS.MarkovModel'            = 'StateCount:N0', 'Lag:D', 'LagTime:T6', 'Estimator', 'Converged',
        'SampleCount:N0'
    'EmmaPS.ImpliedTimescale'       = 'Lag:D', 'LagTime:T6', 'Process:D', 'Eigenvalue:F6', 'Timescale:T5', 'Lower:T5',
        'Upper:T5', 'Description'
    'EmmaPS.StatePopulation'        = @{ Label = 'State'; Script = '$_.SetName ?? $_.State' },
        'Probability:G4', 'Lower:G4', 'Upper:G4', 'FreeEnergy:F3',
        'EnergyUnit', 'Lifetime:T5'
    'EmmaPS.Transition'             = @{ Label = 'From'; Script = '$_.FromName ?? $_.From' },
        @{ Label = 'To'; Script = '$_.ToName ?? $_.To' },
        'Probability:G4', 'Lower:G4', 'Upper:G4', 'Rate:G4?',
        'TransitionTime:T5', 'TransitionCount:#,0.###', 'TimeUnit'
    'EmmaPS.EigenvectorEntry'       = 'Process:D', 'State:D', 'Eigenvalue:F6', 'Left:G4', 'Right:G4',
        'LeftImaginary:G4', 'RightImaginary:G4'
    'EmmaPS.PassageTime'            = @{ Label = 'From'; Script = '$_.FromName ?? $_.From' },
        @{ Label = 'To'; Script = '$_.ToName ?? $_.To' },
        'Time:T5', 'Lower:T5', 'Upper:T5'
    'EmmaPS.MetastableSets'         = 'SetCount:D', 'Method', 'Model',
        @{ Label = 'Populations'; Script = '$_.Sets.Population.ForEach({ $_.ToString("G3") }) -join "  "' }
    'EmmaPS.MetastableSet'          =
        @{ Label = 'Set'; Script = '$_.Name -ceq $_.Index ? $_.Name : "$($_.Index) $($_.Name)"' },
        'Population:G4', 'Lower:G4', 'Upper:G4', 'FrameShare:G4', 'Lifetime:T5',
        @{ Label = 'Description'; Script = '$_.Description ?? "states $($_.States)"' }
    'EmmaPS.SetMembership'          = 'State:D', @{ Label = 'Set'; Script = '$_.SetName ?? $_.Set' },
        'Membership:F4', 'IsAssigned'
    'EmmaPS.ChapmanKolmogorovPoint' = @{ Label = 'Set'; Script = '$_.SetName ?? $_.Set' },
        'Step:D',  'Time:T6', 'Predicted:F4', 'Estimated:F4',
        'StandardError:F4', 'WithinError'
    'EmmaPS.ReactiveFlux'           = @{ Label = 'From'; Script = '$_.FromName ?? $_.From' },
        @{ Label = 'To'; Script = '$_.ToName ?? $_.To' },
        'TotalFlux:G4?', 'Rate:G4?', 'Lower:G4', 'Upper:G4', 'TimeUnit'
    'EmmaPS.Committor'              = @{ Label = 'State'; Script = '$_.SetName ?? $_.State' },
        'Forward:G4', 'Lower:G4', 'Upper:G4', 'Backward:G4', 'Probability:G4'
    'EmmaPS.FluxTransition'         = @{ Label = 'From'; Script = '$_.FromName ?? $_.From' },
        @{ Label = 'To'; Script = '$_.ToName ?? $_.To' },
        'NetFlux:G4?', 'Lower:G4', 'Upper:G4', 'GrossFlux:G4?',
        'Share:G4', 'TimeUnit'
    'EmmaPS.ReactivePathway'        = 'Index:D', 'Flux:G4?', 'Share:F4', 'CumulativeShare:F4',
        @{ Label = 'States'; Script = '$_.Route ?? ($_.States -join " > ")' }
}

@{
    'EmmaPS.HiddenMarkovModel'   = 'StateCount:D', 'Lag:D', 'LagTime:T6', 'LogLikelihood:F2',
        'IterationCount:N0', 'Converged', 'SampleCount:N0'
    'EmmaPS.EmissionProbability' = 'HiddenState:D', 'State:D', 'Probability:F4', 'Lower:F4', 'Upper:F4',
        'Membership:F4'
    'EmmaPS.CrossValidatedScore' = 'Index:D', 'Dimension:N0', 'Lag:D', 'Score:F4', 'StandardError:F4',
        'TrainingScore:F4', 'Name'
    'EmmaPS.BootstrapEstimate'   = 'Name', 'Property', 'Value:G5', 'Lower:G5', 'Upper:G5', 'StandardError:G3',
        'SampleCount:N0'
}

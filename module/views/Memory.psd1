@{
    'EmmaPS.MemoryModel'                   = 'StateCount:D', 'WindowStart:T6', 'WindowEnd:T6', 'Timescale:T5',
        'WindowLower:T4', 'WindowUpper:T4', 'SampleCount:N0'
    'EmmaPS.MemoryWindow'                  = 'WindowStart:T6', 'WindowEnd:T6', 'Process:D', 'Timescale:T5',
        'PlainTimescale:T5', 'IsInSpread'
    'EmmaPS.ChapmanKolmogorovPoint#Memory' = @{ Label = 'Set'; Script = '$_.SetName ?? $_.Set' },
        'Step:D', 'Time:T6', 'Predicted:F4', 'PlainPredicted:F4', 'Estimated:F4', 'StandardError:F4', 'WithinError'
}

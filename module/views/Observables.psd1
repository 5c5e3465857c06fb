@{
    'EmmaPS.Expectation'     = @{ Label = 'Set'; Script = '$_.SetName ?? $_.Set' }, 'Column', 'Value:G6',
        'Lower:G6', 'Upper:G6'
    'EmmaPS.CurvePoint'      = 'Step:D', 'Time:T6', 'Value:G6', 'Lower:G6', 'Upper:G6'
    'EmmaPS.FingerprintPeak' = 'Process:D', 'Eigenvalue:F6', 'Timescale:T5', 'Amplitude:G5', 'Lower:G5',
        'Upper:G5'
}

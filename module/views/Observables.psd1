@{
    'EmmaPS.Expectation'     = @{ Label = 'Set'; Script = '$_.SetName ?? $_.Set' }, 'Column', 'Value:G6',
        'Lower:G6', 'Upper:G6'
    'EmmaPS.CurvePoint'      = 'Step:D', 'Time:G6', 'TimeUnit', 'Value:G6', 'Lower:G6', 'Upper:G6'
    'EmmaPS.FingerprintPeak' = 'Process:D', 'Eigenvalue:F6', 'Timescale:G5?', 'TimeUnit', 'Amplitude:G5', 'Lower:G5',
        'Upper:G5'
}

@{
    'EmmaPS.KineticDistance'   = 'From:D', 'To:D', 'Distance:G5', 'Lower:G5', 'Upper:G5'
    'EmmaPS.KineticCoordinate' = 'Process:D', 'State:D', 'Coordinate:G5'
    'EmmaPS.KineticVariance'   = 'Process:D', 'Variance:G5', 'Share:F4', 'CumulativeShare:F4', 'Lower:F4', 'Upper:F4'
    'EmmaPS.MeanTimescale'     = 'Lag:D', 'LagTime:T6', 'StateCount:N0', 'TimescaleCount:D', 'Timescale:T5',
        'Lower:T5', 'Upper:T5'
}

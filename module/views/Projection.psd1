@{
    'EmmaPS.Projection'          = 'Method', 'Dimension:D', 'KeptVariance:P1', 'LagTime:T6', 'Scaling',
    @{
        Label  = 'Eigenvalues'
        Script = '(@($_.Eigenvalues | Select-Object -First 4).ForEach({ $_.ToString("G4") }) -join " ") +
            ($_.Eigenvalues.Count -gt 4 ? " ..." : "")'
    }
    'EmmaPS.Covariance'          = 'Dimension:D', 'FrameCount:N0', 'PairCount:N0', 'Lag:D', 'LagTime:T6',
        'ColumnNames'
    'EmmaPS.ProjectionComponent' = 'Name', 'Eigenvalue:G6', 'Timescale:T5', 'Share:P1',
        'CumulativeShare:P1', 'Kept'
    'EmmaPS.FeatureLoading'      = 'Component', 'Feature', 'Weight:G5', 'Correlation:F4'
    'EmmaPS.GroupedFeature'      = 'Group:D', 'Feature', 'Column:D', 'GroupSize:D', 'Correlation:F3'
    'EmmaPS.Autocorrelation'     = 'Column', 'Lag:D', 'LagTime:T6', 'Value:G6', 'PairCount:N0'
}

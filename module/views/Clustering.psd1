@{
    'EmmaPS.Clustering' = 'Method', 'Metric', 'ClusterCount:N0', 'Dimension:D', 'FrameCount:N0', 'Inertia:G6', 'Converged', 'Seed:D'
    'EmmaPS.ClusterRow' = 'State:D', 'FrameCount:N0', 'Share:F4', 'Spread:G4',
    @{ Label = 'Center'; Script = '$_.Center.ForEach({ $_.ToString("G4", [cultureinfo]::InvariantCulture) }) -join " "' }
}

@{
    'EmmaPS.Clustering'   = 'Method', 'Metric', 'ClusterCount:N0', 'Dimension:D', 'FrameCount:N0', 'Inertia:G6',
        'Converged', 'Seed:D'
    'EmmaPS.DensityMerge' = 'State:D', 'FreeEnergy:F2', 'Parent:D', 'Neighbor:D', 'MergeLevel:F2', 'Barrier:F2',
        'BranchFrameCount:N0'
    'EmmaPS.Cluster'      = 'State:D', 'FrameCount:N0', 'Share:F4', 'Spread:G4',
    @{
        Label  = 'Center'
        Script = '$_.Center.ForEach({ $_.ToString("G4", [cultureinfo]::InvariantCulture) }) -join " "'
    }
}

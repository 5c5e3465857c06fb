@{
    'EmmaPS.TrajectoryFrame' = 'Trajectory', 'Frame:D', 'Time:G8', @{
        Label  = 'Values'
        Script = '($_.PSObject.Properties | Select-Object -Skip 3 -First 12 |
            ForEach-Object { "{0}={1:G7}" -f $_.Name, $_.Value }) -join "  "'
    }
}

@{
    'EmmaPS.StateSample'    = @{ Label = 'Set'; Script = '$_.SetName ?? $_.Set' },
        'State:D', 'Trajectory', 'Frame:D', 'FileFrame:D', 'Time:G8', 'TimeUnit',
        'Distance:G4'
    'EmmaPS.SamplingTarget' = 'Index:D', 'State:D', 'Share:F4', 'TransitionCount:#,0.###', 'Trajectory', 'Frame:D',
        'FileFrame:D', 'Time:G8', 'TimeUnit'
}

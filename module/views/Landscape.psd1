@{
    'EmmaPS.FreeEnergyBin' = 'X:G5', 'Y:G5', 'FreeEnergy:F3', 'Lower:F3', 'Upper:F3', 'EnergyUnit', 'Probability:G4',
        'FrameCount:N0', 'State:D', @{ Label = 'Set'; Script = '$_.SetName ?? $_.Set' }
}

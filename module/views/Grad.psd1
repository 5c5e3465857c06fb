@{
    'EmmaPS.GradSets' = 'SetCount:D', 'Method', 'Model', 'Metastability:F5', 'Converged',
        @{ Label = 'Populations'; Script = '$_.Sets.Population.ForEach({ $_.ToString("G3") }) -join "  "' }
    'EmmaPS.GradStep' = 'Step:D', 'Iteration:D', 'Padding:G3', 'Metastability:F6', 'Timescale:T5',
        'MovedFraction:G3'
    'EmmaPS.GradCell' = 'X:G4', 'Y:G4', 'FrameCount:N0', 'FreeEnergy:F3', 'SmoothedFreeEnergy:F3', 'InitialSet:D',
        'RefinedSet:D'
}

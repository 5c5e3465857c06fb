@{
    'EmmaPS.MppSets'  = 'SetCount:D', 'Method', 'Model',
        @{ Label = 'Populations'; Script = '$_.Sets.Population.ForEach({ $_.ToString("G3") }) -join "  "' }
    'EmmaPS.MppMerge' = 'Step:D', 'State:D', 'Parent:D', 'MergeLevel:F2', 'Population:G4', 'BranchPopulation:G4',
        'Set:D'
}

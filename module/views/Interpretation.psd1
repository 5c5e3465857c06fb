@{
    'EmmaPS.SetSignature'     = @{ Label = 'Set'; Script = '$_.SetName ?? $_.Set' }, 'Feature', 'Mean:G4',
        'OtherMean:G4', 'Unit', 'Effect:F2', 'SimilarCount:N0'
    'EmmaPS.WaitingTime'      = @{ Label = 'From'; Script = '$_.FromName ?? $_.From' },
        @{ Label = 'To'; Script = '$_.ToName ?? $_.To' }, 'Trajectory', 'StartFrame:D', 'EndFrame:D', 'Time:T6'
    'EmmaPS.WaitingTimePoint' = 'Step:D', 'Time:T6', 'Probability:F4', 'Lower:F4', 'Upper:F4',
        'Observed:F4', 'MeanTime:T5'
    'EmmaPS.BindingKinetics'  = @{ Text = '$_.Describe()' }, 'Ligand', 'OnRate:G3', 'OffRate:G3', 'FreeEnergy:F1',
        'BindingCount:N0', 'UnbindingCount:N0', 'Method'
    'EmmaPS.ModelDifference'  = 'System', 'Quantity', 'Name', 'Reference:G4?', 'Value:G4?', 'Difference:G3?',
        'Lower:G3', 'Upper:G3', 'Unit', 'Ratio:G3?'
}

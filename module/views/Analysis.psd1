@{
    'EmmaPS.MarkovAnalysis' = @{ Text = '$_.Describe()' }, 'Status', 'Lag:D', 'SetCount:D', 'Seed:D', 'Verdict'
    'EmmaPS.AnalysisChoice' = 'Name', 'Value', 'IsGiven', 'Reason'
    'EmmaPS.AnalysisCheck'  = 'Name', 'Outcome', 'Finding'
}

@{
    RootModule           = 'module/bin/EmmaPS.dll'
    ModuleVersion        = '0.1.0'
    GUID                 = '68fefbfa-f4ed-4b1f-8702-23b127008c3f'
    Author               = 'The EmmaPS authors'
    Copyright            = 'Copyright (c) 2026 The EmmaPS authors. MIT licence.'
    Description          = 'Markov state models of molecular dynamics: from trajectories to timescales, metastable sets and pathways.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('module/bin/EmmaPS.format.ps1xml')
    NestedModules        = @('module/bin/EmmaCommands.psm1')
    FunctionsToExport    = @(
        'mm_acf', 'mm_assign', 'mm_chapman', 'mm_cluster', 'mm_connectivity', 'mm_estimate', 'mm_estimation', 'mm_generate',
        'mm_observables', 'mm_pcca', 'mm_project', 'mm_remdGeneration', 'mm_remdGenerator', 'mm_tica', 'mm_timescales', 'mm_tpt',
        'mm_tram', 'mm_transitionmatrixAnalysis', 'mm_transitionmatrixSampling'
    )
    VariablesToExport    = @()
    AliasesToExport      = '*'
    CmdletsToExport      = '*'
    PrivateData          = @{
        PSData = @{ Tags = @('molecular-dynamics', 'markov-state-model', 'TICA', 'PSEdition_Core', 'Linux', 'Windows') }
    }
}

@{
    RootModule           = 'module/bin/EmmaPS.dll'
    ModuleVersion        = '0.2.0'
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
    AliasesToExport      = @()
    CmdletsToExport      = @(
        'Compare-MarkovModel', 'ConvertTo-DiscreteTrajectory', 'ConvertTo-Feature', 'ConvertTo-Projection',
        'Export-Analysis', 'Export-DiscreteTrajectory', 'Export-Matrix', 'Export-Plot', 'Export-Report',
        'Export-Trajectory', 'Get-Autocorrelation', 'Get-BindingKinetics', 'Get-Cluster', 'Get-Committor',
        'Get-ConnectedSet', 'Get-CorrelationFunction', 'Get-Covariance', 'Get-DensityMergeTree', 'Get-Eigenvector',
        'Get-EmissionProbability', 'Get-EnsembleFreeEnergy', 'Get-Expectation', 'Get-Feature', 'Get-FeatureLoading',
        'Get-Fingerprint', 'Get-FreeEnergySurface', 'Get-GradHistory', 'Get-GradLattice', 'Get-ImpliedTimescale',
        'Get-KineticDistance', 'Get-KineticMap', 'Get-KineticVariance', 'Get-MeanFirstPassageTime', 'Get-MetastableSet',
        'Get-MppMergeTree', 'Get-ProjectionComponent', 'Get-ReactiveFlux', 'Get-ReactivePathway', 'Get-RelaxationCurve',
        'Get-SamplingTarget', 'Get-SetMembership', 'Get-SetSignature', 'Get-StateSample', 'Get-StationaryDistribution',
        'Get-TrajectoryFrame', 'Get-Transition', 'Get-WaitingTime', 'Group-Feature', 'Import-Analysis',
        'Import-DiscreteTrajectory', 'Import-Ensemble', 'Import-Matrix', 'Import-Topology', 'Import-Trajectory',
        'Invoke-Bootstrap', 'Invoke-BrownianDynamics', 'Invoke-Coring', 'Invoke-DensityClustering', 'Invoke-Grad',
        'Invoke-GridClustering', 'Invoke-KCenters', 'Invoke-KMeans', 'Invoke-KMedoids', 'Invoke-MarkovAnalysis',
        'Invoke-MarkovChain', 'Invoke-Mbar', 'Invoke-Mpp', 'Invoke-Pca', 'Invoke-Pcca', 'Invoke-RegularSpaceClustering',
        'Invoke-RegularTimeClustering', 'Invoke-ReplicaExchange', 'Invoke-Tica', 'Invoke-TrajectoryJob', 'Invoke-Tram',
        'Invoke-Vamp', 'Join-Feature', 'Measure-MeanTimescale', 'Measure-VampScore', 'New-CountMatrix',
        'New-DiscreteTrajectory', 'New-Ensemble', 'New-GaussianPotential', 'New-HiddenMarkovModel',
        'New-MacrostateModel', 'New-MarkovModel', 'New-MemoryModel', 'New-MetastableSet',
        'New-Trajectory', 'Select-Atom',
        'Select-Feature', 'Test-ChapmanKolmogorov'
    )
    PrivateData          = @{
        PSData = @{ Tags = @('molecular-dynamics', 'markov-state-model', 'TICA', 'PSEdition_Core', 'Linux', 'Windows') }
    }
}

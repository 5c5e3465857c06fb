# One small object of each kind that an analysis file holds, made from run.xtc and ala2.pdb in the current folder.
# The files in EmmaPS.Core.Tests/Storage/Fixtures are these objects, as format version 1 saved them, with their paths cut to file names.
function New-SavedModel {
    $WarningPreference = 'SilentlyContinue'
    $atoms = Import-Trajectory run.xtc -Topology ala2.pdb -Select 'not element H'
    $angles = $atoms | Get-Feature -BackboneTorsion
    $features = $atoms | Get-Feature -BackboneTorsion -CosSin
    $tica = $features | Invoke-Tica -Lag 2 -Dimension 2
    $clusters = $tica | Invoke-KMeans -ClusterCount 6 -Seed 1
    $sets = $clusters | New-MarkovModel -Lag 2 -SampleCount 3 -Seed 1 | Invoke-Pcca -SetCount 2
    $tram = Invoke-ReplicaExchange -ReplicaCount 2 -StateCount 4 -ExchangeInterval 20 -ExchangeCount 10 -Barrier 2 -Seed 1 | Invoke-Tram
    $walk = New-Trajectory -Frame (0..59).ForEach({ , @(($_ % 20 -lt 10 ? -1 : 1) + ($_ * 7 % 5) / 10; ($_ * 3 % 7) / 10) }) -TimeStep 0.5ns
    [ordered] @{
        'topology'       = Import-Topology ala2.pdb -Select 'name CA C N'
        'trajectory'     = $atoms
        'features'       = $atoms | Get-Feature -Distance 'name N O' -Rmsd all -Reference ala2.pdb -Dihedral (, (0, 1, 2, 3))
        'frames'         = $walk
        'feature-stages' = $walk | Select-Feature -Column 1 | ConvertTo-Feature -Inverse -Smooth 2 | Join-Feature -With $walk
        'labels'         = New-DiscreteTrajectory -State 0, 2, 2, 2, 5, 5, 5, 2, 9, -1 -TimeStep 2ps
        'covariance'     = $walk | Get-Covariance -Lag 1
        'tica'           = $tica
        'dihedral-pca'   = $angles | Invoke-Pca -Dihedral -Dimension 2
        'vamp'           = $walk | Invoke-Vamp -Lag 1 -SingularFunction Right
        'weighted-tica'  = $walk | Invoke-Tica -Lag 1 -BiasEnergy ($walk | Select-Feature -Column 2) -KT 1
        'k-means'        = $clusters
        'k-centers'      = $atoms | Invoke-KCenters -ClusterCount 3 -Metric MinRmsd -Seed 1
        'grid'           = $walk | Invoke-GridClustering -BinCount 2
        'density'        = $walk | Invoke-DensityClustering -Radius 0.5 -MinimumPopulation 5 -MinimumBarrier 0
        'counts'         = New-DiscreteTrajectory -State 0, 2, 2, 2, 5, 5, 5, 2, 9 | New-CountMatrix -Prior 0.5
        'markov-model'   = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) -Lag 5 -TimeStep 0.2ns
        'sets'           = $sets
        'grad-sets'      = $sets | Invoke-Grad -BinCount 10 -Seed 1
        'mpp-sets'       = New-MarkovModel -TransitionMatrix (0.9, 0.1, 0), (0.1, 0.25, 0.65), (0, 0.325, 0.675) | Invoke-Mpp -MinimumMetastability 0.3
        'flux'           = $sets | Get-ReactiveFlux -FromSet 0 -ToSet 1
        'hidden-model'   = $clusters | New-HiddenMarkovModel -StateCount 2 -Lag 1
        'memory-model'   = New-DiscreteTrajectory -State (0..199).ForEach({ [int] ($_ % 50 -lt 20) }) | New-MemoryModel -Lag 4 -SampleCount 3 -Seed 1
        'tram'           = $tram
        'ensemble-model' = $tram.GetModel(0)
        'umbrellas'      = $walk | Invoke-GridClustering -BinCount 2 | New-Ensemble -Column 1 -Center 0.5 -ForceConstant 1 -KT 1 | Invoke-Tram
        'mbar'           = $walk | New-Ensemble -Column 1 -Center 0.5 -ForceConstant 1 -KT 1 | Invoke-Mbar -SampleCount 3 -Seed 1
        'analysis'       = Invoke-BrownianDynamics -StepCount 60000 -Stride 40 -Seed 1 | Invoke-MarkovAnalysis -SetCount 3 -SampleCount 3 -Seed 1
        'potential'      = New-GaussianPotential
    }
}

<#
.SYNOPSIS
The tutorial of the EMMA 1.4 manual, sections 3 to 8, with cmdlets. WithCommands.ps1 gives the same numbers.
.DESCRIPTION
Where the cmdlets have other defaults than EMMA, its choices are spelled out: a prior of 0.01, a non-reversible estimate,
k-means until nothing changes, and unscaled independent components. Dot-source the script to keep its variables.
.PARAMETER StepCount
The length of each of the two trajectories.
#>
param([int] $StepCount = 10000000)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../../EmmaPS.psd1"
$likeEmma = @{ Prior = 0.01; Estimator = 'NonReversible' }

'3. Model trajectories'
$potential = New-GaussianPotential (Import-Matrix -LiteralPath "$PSScriptRoot/toypotentialdef.ascii")
$trajectories = @(
    Invoke-BrownianDynamics $potential -Start 0, 0 -StepCount $StepCount -TimeStep 0.1 -Seed 1
    Invoke-BrownianDynamics $potential -Start 10, 10 -StepCount $StepCount -TimeStep 0.1 -Seed 2
)
$trajectories | Format-Table

'4.1.1 Clustering, with the assignment of 4.2'
$clusters = $trajectories | Invoke-KMeans -ClusterCount 50 -Stride 1000 -Tolerance 0 -Seed 1
$clusters | Format-Table

'4.1.2 Slow coordinates'
$scratch = [IO.Directory]::CreateTempSubdirectory().FullName
try {
    & "$PSScriptRoot/New-DistanceData.ps1" -Folder $scratch
    $distances = Get-ChildItem -LiteralPath $scratch | Import-Trajectory
    $tica = $distances | Invoke-Tica -Lag 500 -Dimension 5 -Scaling None
    $distanceAcf = $distances | Get-Autocorrelation -MaximumLag 1000
    $componentAcf = $tica | Get-Autocorrelation -MaximumLag 1000
    $pca = $distances | Invoke-Pca
}
finally { Remove-Item -LiteralPath $scratch -Recurse }
$distanceAcf + $componentAcf | Where-Object Lag -EQ 500 | Format-Table

'4.2 Connectivity'
$clusters | New-CountMatrix | Get-ConnectedSet | Format-Table

'4.3 Implied timescales'
$timescales = $clusters | Get-ImpliedTimescale -Lag 1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000 -Count 2 @likeEmma
$timescales | Format-Table

'4.4 Transition matrix'
$model = $clusters | New-MarkovModel -Lag 800 @likeEmma
$model | Format-Table

'5. Metastable sets'
$sets = $model | Invoke-Pcca -SetCount 3
$sets | Get-MetastableSet | Format-Table

'6. Chapman-Kolmogorov test'
$test = $sets | Test-ChapmanKolmogorov -Step (1..10)
$test | Format-Table

'7.1 Transition paths'
$flux = $sets | Get-ReactiveFlux -FromSet 2 -ToSet 1 -ByState
$coarseFlux = $sets | Get-ReactiveFlux -FromSet 2 -ToSet 1
$coarseFlux | Format-Table
$coarseFlux | Get-Committor | Format-Table
$coarseFlux | Get-Transition | Format-Table

'7.2 Observables'
$centers = $clusters.Centers.ToArray()
$upper = $centers.ForEach({ [int] ($_[1] -gt 15) })
$right = $centers.ForEach({ [int] ($_[0] -gt 15) })
$autocorrelation = $model | Get-CorrelationFunction -Observable $upper -Step 1, 2, 5, 10, 50
$crossCorrelation = $model | Get-CorrelationFunction -Observable $upper -SecondObservable $right -Step 1, 2, 5, 10, 50
$autocorrelation | Format-Table
$crossCorrelation | Format-Table

'8. Several temperatures'
$tram = Invoke-ReplicaExchange -MinimumKT 1 -MaximumKT 5 -ReplicaCount 4 -ExchangeInterval 100 -ExchangeCount 1000 -Seed 1 | Invoke-Tram
$populations = foreach ($ensemble in 0..3) {
    $tram | Get-StationaryDistribution -Ensemble $ensemble | Select-Object @{ Name = 'KT'; Expression = { $tram.Ensembles[$ensemble].KT } }, State, Probability
}
$populations | Format-Table

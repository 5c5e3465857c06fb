<#
.SYNOPSIS
Runs the usual stages on the examples, and writes the generic methods that they need into a profile for the precompiler.
.DESCRIPTION
It needs a new process, and a staged module that is not precompiled yet.
#>
param([Parameter(Mandatory)] [string] $Destination)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
$root = Split-Path $PSScriptRoot
Add-Type -LiteralPath "$PSScriptRoot/GenericMethodProfile.cs"
$methods = [GenericMethodProfile]::new()
Import-Module "$root/EmmaPS.psd1"
Set-Location -LiteralPath "$root/examples"

$null = Import-Trajectory ../src/EmmaPS/WarmUp/table.txt
$frames = Import-Trajectory binding/run[12].xtc -Topology binding/complex.pdb
$null = $frames | Get-Feature -ResidueDistance protein | Invoke-Pca
$structures = Import-Trajectory binding/run1.xtc -Topology binding/complex.pdb -Stride 400
$null = $frames | ConvertTo-DiscreteTrajectory -Center $structures -Metric MinRmsd
$null = $frames | Invoke-MarkovAnalysis -Seed 1 | Get-MetastableSet

$clusters = Import-Trajectory ala2/run[12].xtc -Topology ala2/ala2.pdb |
    Get-Feature -BackboneTorsion -CosSin -Distance 'not element H' |
    Invoke-Tica -Lag 2 |
    Invoke-KMeans -ClusterCount 120 -Seed 1
$null = $clusters | Get-ImpliedTimescale -Lag 1, 2
$null = $clusters | Get-ImpliedTimescale -Lag 1, 2 -Estimator NonReversible
$null = $clusters | New-HiddenMarkovModel -StateCount 2 -Lag 2 -MaximumIteration 2
$model = $clusters | New-CountMatrix -Lag 2 -CountMode Effective | New-MarkovModel -SampleCount 10 -Seed 1
$null = $model | Get-ImpliedTimescale
$null = $model | Invoke-Pcca -SetCount 3 | Get-ReactiveFlux -FromSet 0 -ToSet 1 | Get-ReactivePathway

$methods.Save($Destination)

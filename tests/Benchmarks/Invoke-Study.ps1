<#
.SYNOPSIS
The workload 'study': from the files of GB3 to torsions, TICA, 200 clusters, 100 posterior samples and 3 sets.
Compare-Peer.ps1 times the whole process.
#>
param([Parameter(Mandatory)] [string] $Data)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../../EmmaPS.psd1"

$model = Import-Trajectory (@("$Data/gb3/*.xtc") * 5) -Topology "$Data/gb3/gb3.pdb" |
    Get-Feature -BackboneTorsion -CosSin |
    Invoke-Tica -Lag 10 -Dimension 5 |
    Invoke-KMeans -ClusterCount 200 -Seed 1 |
    New-CountMatrix -Lag 10 -CountMode Effective |
    New-MarkovModel -SampleCount 100 -Seed 1
$model | Get-ImpliedTimescale -Count 3
$model | Invoke-Pcca -SetCount 3 | Get-MetastableSet

<#
.SYNOPSIS
From GROMACS trajectories of alanine dipeptide to timescales, metastable sets and transition pathways,
first stage by stage and then in one command, with a report.
#>
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"

$runs = Get-ChildItem -LiteralPath "$PSScriptRoot/ala2" -Filter run*.xtc | Import-Trajectory -Topology "$PSScriptRoot/ala2/ala2.pdb"
$sets = $runs |
    Where-Object FrameCount -GT 1000 |
    Get-Feature -BackboneTorsion -CosSin |
    Invoke-Tica -Lag 8ps |
    Invoke-KMeans -ClusterCount 100 -Seed 1 |
    New-CountMatrix -Lag 8ps |
    New-MarkovModel |
    Invoke-Pcca -SetCount 3

'Implied timescales'
$sets | Get-ImpliedTimescale -Count 3 | Format-Table

'Metastable sets'
$sets | Get-MetastableSet | Format-Table

'Pathways from set 0 to set 2'
$sets | Get-ReactiveFlux -FromSet 0 -ToSet 2 | Get-ReactivePathway | Format-Table

'The automatic analysis'
$analysis = $runs | Invoke-MarkovAnalysis -Seed 1
$analysis | Out-String

$folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../artifacts").FullName
$report = $analysis | Export-Report (Join-Path $folder ala2-report.html) -Title 'Alanine dipeptide' -PassThru
"The report is in $($report.FullName)"

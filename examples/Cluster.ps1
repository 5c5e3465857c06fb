<#
.SYNOPSIS
Featurizes, projects, clusters and counts alanine dipeptide in shards, and compares the model with that of one process.
.PARAMETER Slurm
Runs the shards as Slurm job arrays, not on this machine.
.PARAMETER WorkFolder
On a file system that the nodes share. A second run takes the finished shards from it.
#>
param([switch] $Slurm, [string] $WorkFolder = "$PSScriptRoot/../artifacts/jobs", [int] $ShardCount = 2)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"
$job = @{ Path = "$PSScriptRoot/ala2/run*.xtc"; ShardCount = $ShardCount; WorkFolder = $WorkFolder }
if ($Slurm) { $job += @{ Slurm = $true; TimeLimit = '10:00'; Memory = 1GB; CoreCount = 1 } }
$topology = Import-Topology "$PSScriptRoot/ala2/ala2.pdb"

# The moments of the shards add up.
$tica = Invoke-TrajectoryJob @job -ScriptBlock {
    Import-Trajectory $_ -Topology $using:topology | Get-Feature -BackboneTorsion -CosSin | Get-Covariance -Lag 8ps
} | Invoke-Tica -Dimension 2

# Every tenth frame is enough to place the centres. New-Trajectory makes the worker compute them.
$clusters = Invoke-TrajectoryJob @job -ScriptBlock {
    Import-Trajectory $_ -Topology $using:topology -Stride 10 | Get-Feature -BackboneTorsion -CosSin |
        ConvertTo-Projection -Model $using:tica | ForEach-Object { New-Trajectory -Frame $_.ToArray() }
} | Invoke-KMeans -ClusterCount 50 -Seed 1

# So do their counts.
$sharded = Invoke-TrajectoryJob @job -ScriptBlock {
    Import-Trajectory $_ -Topology $using:topology | Get-Feature -BackboneTorsion -CosSin |
        ConvertTo-Projection -Model $using:tica | ConvertTo-DiscreteTrajectory -Model $using:clusters | New-CountMatrix -Lag 8ps
} | New-MarkovModel

$single = Import-Trajectory $job.Path -Topology $topology | Get-Feature -BackboneTorsion -CosSin | Invoke-Tica -Lag 8ps -Dimension 2 |
    Invoke-KMeans -ClusterCount 50 -Stride 10 -Seed 1 | New-MarkovModel -Lag 8ps

$expected = $single | Get-ImpliedTimescale -Count 2
$sharded | Get-ImpliedTimescale -Count 2 |
    Select-Object Process, Timescale, @{ Name = 'InOneProcess'; Expression = { $expected[$_.Process - 2].Timescale } }, TimeUnit

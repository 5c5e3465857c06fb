<#
.SYNOPSIS
Times one workload of peers.py through the cmdlets, in this process, and prints the seconds of each run as JSON.
.DESCRIPTION
Each workload loads what the peer also has in memory before its clock starts, and returns the block to time.
Every run starts from those inputs: no object that one run computes is used by the next.
#>
param([Parameter(Mandatory)] [string] $Name, [Parameter(Mandatory)] [string] $Work, [Parameter(Mandatory)] [string] $Data, [int] $RunCount = 3)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../../EmmaPS.psd1"

# A fit holds its frames in memory, as np.load does for the peer.
function Import-Loaded([string] $File) {
    $trajectory = Import-Trajectory -LiteralPath "$Work/$File"
    $null = $trajectory | Invoke-RegularTimeClustering -ClusterCount 1
    $trajectory
}

switch ($Name) {
    xtc {
        $files = (Get-ChildItem "$Data/trypsin/*.xtc").FullName * 5
        $run = { foreach ($trajectory in Import-Trajectory -LiteralPath $files) { , $trajectory.ToArray() } }
    }
    text { $run = { (Import-Trajectory -LiteralPath "$Work/table.txt").GetColumn('Column3').Count } }
    features {
        $files = (Get-ChildItem "$Data/gb3/*.xtc").FullName * 5
        $topology = Import-Topology "$Data/gb3/gb3.pdb"
        $run = { foreach ($distances in Import-Trajectory -LiteralPath $files -Topology $topology | Get-Feature -Distance 'name CA') { , $distances.ToArray() } }
    }
    tica {
        $frames = Import-Loaded tica.npy
        $run = { $frames | Invoke-Tica -Lag 10 }
    }
    kmeans {
        $points, $centers = (Import-Loaded points.npy), (Import-Loaded centers.npy)
        $run = { $points | Invoke-KMeans -ClusterCount 500 -InitialCenter $centers -MaximumIteration 30 -Tolerance 0 }
    }
    assign {
        $points, $centers = (Import-Loaded points.npy), (Import-Loaded centers.npy)
        $run = { $points | ConvertTo-DiscreteTrajectory -Center $centers }
    }
    timescales {
        $states = Import-DiscreteTrajectory "$Data/hp35/microstates.txt"
        $run = { $states | Get-ImpliedTimescale -Lag 1, 2, 5, 10, 20, 50, 100, 200 -Count 5 }
    }
    large {
        $states = Import-DiscreteTrajectory -LiteralPath "$Work/walk.npy"
        $run = { $states | New-MarkovModel -Lag 2 | Get-ImpliedTimescale -Count 10 }
    }
    posterior {
        $states = Import-DiscreteTrajectory "$Data/hp35/microstates.txt"
        $run = { $states | New-CountMatrix -Lag 50 -CountMode Effective | New-MarkovModel -SampleCount 100 -Seed 1 | Get-ImpliedTimescale -Count 1 }
    }
    default { throw "There is no workload '$Name'." }
}

$runs = foreach ($i in 1..$RunCount) {
    $result = $null
    [GC]::Collect()
    $cpu = [Environment]::CpuUsage.TotalTime
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $result = & $run
    @{ Seconds = $clock.Elapsed.TotalSeconds; CpuSeconds = ([Environment]::CpuUsage.TotalTime - $cpu).TotalSeconds }
}
ConvertTo-Json @($runs) -Compress

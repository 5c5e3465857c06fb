<#
.SYNOPSIS
Prints the rate of each kernel beside the peak of one core. Measure-Scaling.ps1 starts it on one thread.
.DESCRIPTION
Each time is that of a whole cmdlet, the best of five, so it includes the work around the kernel.
Only useful work is counted.
#>
param([Parameter(Mandatory)] [string] $Work, [Parameter(Mandatory)] [string] $Data)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../../EmmaPS.psd1", "$PSScriptRoot/Workloads.psm1"
Add-Type -Path "$PSScriptRoot/Machine.cs" -CompilerOptions /optimize

$peaks = @{ 'GFLOP/s in float64' = [Machine]::PeakGigaflops(); 'GB/s' = [Machine]::CopyGigabytes() }
$peaks['GFLOP/s in float32'] = 2 * $peaks['GFLOP/s in float64']
'One core: {0:F0} GFLOP/s in float64, {1:F1} GB/s copying' -f $peaks['GFLOP/s in float64'], $peaks['GB/s']

function Measure-Rate([string] $Kernel, [double] $Amount, [string] $Unit, [scriptblock] $Run) {
    $times = foreach ($attempt in 1..5) {
        [GC]::Collect()
        (Measure-Command $Run).TotalSeconds
    }
    $seconds = ($times | Measure-Object -Minimum).Minimum
    $rate = $Amount / $seconds / 1e9
    '{0}: {1:G3} {2}, {3:P0} of peak' -f $Kernel, $rate, $Unit, ($rate / $peaks[$Unit])
}

function Get-ValueCount([object[]] $Trajectory) {
    ($Trajectory | Measure-Object { [double] $_.FrameCount * $_.Dimension } -Sum).Sum
}

$frames = Import-Trajectory "$Work/tica.npy"
$tica = $frames | Invoke-Tica -Lag 10 -Dimension 96
Measure-Rate Covariances ((Get-ValueCount $frames) * ($frames.Dimension + 1)) 'GFLOP/s in float64' {
    $frames | Get-Covariance
}
Measure-Rate Projection (2 * (Get-ValueCount $frames) * $tica.Dimension) 'GFLOP/s in float64' {
    , ($frames | ConvertTo-Projection -Model $tica).ToMatrix()
}

$points = Import-Trajectory "$Work/points.npy"
$centers = Import-Trajectory "$Work/centers.npy"
$null = $points | Invoke-RegularTimeClustering -ClusterCount 1
Measure-Rate Assignment (3 * (Get-ValueCount $points) * $centers.FrameCount) 'GFLOP/s in float32' {
    $points | ConvertTo-DiscreteTrajectory -Center $centers
}

if (Test-WorkloadData xtc $Data -As 'minimal RMSD and XTC decoding') {
    $trypsin = Import-Trajectory "$Data/trypsin/*.xtc"
    $structures = Import-Trajectory "$Data/trypsin/run1.xtc"
    Measure-Rate 'Minimal RMSD' (6 * (Get-ValueCount $trypsin) * $structures.FrameCount) 'GFLOP/s in float32' {
        $trypsin | ConvertTo-DiscreteTrajectory -Center $structures -Metric MinRmsd
    }
    Measure-Rate 'XTC decoding' (4 * (Get-ValueCount ($trypsin * 5))) GB/s {
        foreach ($trajectory in $trypsin * 5) { , $trajectory.ToMatrix() }
    }
}

if (Test-WorkloadData features $Data -As 'periodic distances') {
    $gb3 = Import-Trajectory "$Data/gb3/*.xtc" -Topology "$Data/gb3/gb3.pdb"
    $distances = @($gb3 | Get-Feature -Distance 'name CA') * 5
    Measure-Rate 'Periodic distances' (4 * (Get-ValueCount $distances)) GB/s {
        foreach ($trajectory in $distances) { , $trajectory.ToMatrix() }
    }
}

Measure-Rate 'Text parsing' (Get-Item "$Work/table.txt").Length GB/s { Import-Trajectory "$Work/table.txt" }

if (Test-WorkloadData timescales $Data -As counting) {
    $states = @(Import-DiscreteTrajectory "$Work/hp35.npy") * 10
    Measure-Rate Counting (8 * ($states | Measure-Object FrameCount -Sum).Sum) GB/s {
        $states | New-CountMatrix -Lag 50
    }
}

$model = Import-DiscreteTrajectory "$Work/walk.npy" | New-MarkovModel -Lag 2
$entryCount = ($model | Get-Transition).Count

# The curve of a reversible model takes 10 sqrt(k) products up to step k.
Measure-Rate 'Sparse product' (12 * $entryCount * 500) GB/s {
    $model | Get-CorrelationFunction -Observable $model.States -Step 2500
}

<#
.SYNOPSIS
Times one workload of peers.py through the cmdlets, in this process, and prints the seconds of each run as JSON.
.DESCRIPTION
Each workload loads what the peer also has in memory before its clock starts, and returns the block to time.
Every run starts from those inputs: no object that one run computes is used by the next.
.PARAMETER Shrink
Makes one size of the workload a tenth: Frames, Columns or Clusters.
#>
param(
    [Parameter(Mandatory)] [string] $Name,
    [Parameter(Mandatory)] [string] $Work,
    [Parameter(Mandatory)] [string] $Data,
    [int] $RunCount = 3,
    [string] $Shrink = ''
)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../../EmmaPS.psd1"

# A fit holds its frames in memory, as np.load does for the peer.
function Import-Loaded([string] $File, [hashtable] $Part = @{}) {
    $trajectory = Import-Trajectory -LiteralPath "$Work/$File" @Part
    $null = $trajectory | Invoke-RegularTimeClustering -ClusterCount 1
    $trajectory
}

$tenth = switch ($Shrink) {
    Frames { @{ Stride = 10 } }
    Columns { @{ Column = 1..22 | ForEach-Object { "Column$_" } } }
    default { @{} }
}
switch -Wildcard ($Name) {
    xtc {
        $files = (Get-ChildItem "$Data/trypsin/*.xtc").FullName * 5
        $run = { foreach ($trajectory in Import-Trajectory -LiteralPath $files) { , $trajectory.ToMatrix() } }
    }
    # Text is parsed whole at import, and kept.
    text { $run = { Import-Trajectory -LiteralPath "$Work/table.txt" } }
    features {
        $files = (Get-ChildItem "$Data/gb3/*.xtc").FullName * 5
        $topology = Import-Topology "$Data/gb3/gb3.pdb"
        $run = {
            $features = Import-Trajectory -LiteralPath $files -Topology $topology | Get-Feature -Distance 'name CA'
            foreach ($distances in $features) { , $distances.ToMatrix() }
        }
    }
    tica {
        $frames = Import-Loaded tica.npy $tenth
        $run = { $frames | Invoke-Tica -Lag 10 }
    }
    kmeans {
        $points = Import-Loaded points.npy $tenth
        $centers = Import-Loaded centers.npy ($Shrink -eq 'Clusters' ? @{ Stride = 10 } : @{})
        $run = { $points | Invoke-KMeans -InitialCenter $centers -MaximumIteration 30 -Tolerance 0 }
    }
    assign {
        $points = Import-Loaded points.npy
        $centers = Import-Loaded centers.npy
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
        $run = {
            $states | New-CountMatrix -Lag 50 -CountMode Effective | New-MarkovModel -SampleCount 100 -Seed 1 |
                Get-ImpliedTimescale -Count 1
        }
    }
    rmsd {
        $run = {
            $structures = Import-Trajectory "$Data/trypsin/run1.xtc" -Topology "$Data/trypsin/trypsin.pdb"
            Import-Trajectory "$Data/trypsin/run[1-4].xtc" -Topology "$Data/trypsin/trypsin.pdb" |
                ConvertTo-DiscreteTrajectory -Center $structures -Metric MinRmsd
        }
    }
    contacts {
        $run = {
            $distances = Import-Trajectory "$Data/trypsin/run1.xtc" -Topology "$Data/trypsin/trypsin.pdb" -Stride 4 |
                Get-Feature -ResidueDistance protein -NoPeriodic
            , $distances.ToMatrix()
        }
    }
    wide {
        $frames = Import-Loaded wide.npy
        $run = { $frames | Invoke-Tica -Lag 10 }
    }
    hmm {
        $states = Import-DiscreteTrajectory "$Data/hp35/microstates.txt"
        $run = { $states | New-HiddenMarkovModel -StateCount 4 -Lag 50 -MaximumIteration 20 -Tolerance 0 }
    }
    pcca {
        $states = Import-DiscreteTrajectory "$Data/hp35/microstates.txt"
        $run = { $states | New-MarkovModel -Lag 50 | Invoke-Pcca -SetCount 8 }
    }
    scan {
        $states = Import-DiscreteTrajectory "$Data/hp35/microstates.txt"
        $run = { $states | Get-ImpliedTimescale -Lag 1, 2, 5, 10, 20, 50, 100, 200 -Count 5 -Estimator NonReversible }
    }
    mbar {
        $windows = Import-Trajectory -LiteralPath (0..39).ForEach({ "$Work/window$_.npy" })
        $centers = (0..39).ForEach({ $_ / 10 })
        $run = { $windows | New-Ensemble -Center $centers -ForceConstant 100 -KT 1 | Invoke-Mbar }
    }
    copy {
        # As much memory as the result of xtc, filled from memory by code that has run before.
        $frames = New-Trajectory -Frame ([float[, ]]::new(200, 3 * 3239))
        $null = $frames.ToMatrix()
        $run = { foreach ($copy in 1..20) { , $frames.ToMatrix() } }
    }
    lattice* {
        # The walk of the workload 'large' on a lattice of any size, with 500 frames per state, through to committors.
        Add-Type -Path "$PSScriptRoot/Machine.cs" -CompilerOptions /optimize
        $size = [int] $Name.Substring('lattice'.Length)
        $states = New-DiscreteTrajectory ([Machine]::LatticeWalk($size, 500 * $size))
        $run = {
            $model = $states | New-MarkovModel -Lag 2
            $model | Get-ImpliedTimescale -Count 10
            $model | Invoke-Pcca -SetCount 4 | Get-ReactiveFlux -FromSet 0 -ToSet 1 -ByState | Get-Committor
        }
    }
    default { throw "There is no workload '$Name'." }
}

$runs = foreach ($i in 1..$RunCount) {
    $result = $null
    [GC]::Collect()
    $cpu = [Environment]::CpuUsage.TotalTime
    $compiling = [Runtime.JitInfo]::GetCompilationTime($false)
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $result = & $run
    @{
        Seconds    = $clock.Elapsed.TotalSeconds
        CpuSeconds = ([Environment]::CpuUsage.TotalTime - $cpu).TotalSeconds
        JitSeconds = ([Runtime.JitInfo]::GetCompilationTime($false) - $compiling).TotalSeconds
        PeakBytes  = (Get-Process -Id $PID).PeakWorkingSet64
    }
}
ConvertTo-Json @($runs) -Compress

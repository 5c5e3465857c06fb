<#
.SYNOPSIS
Compares the kinetic map with unscaled TICA on two hidden Markov models, after Noé and Clementi (2015).
.DESCRIPTION
Both models have one slow process, of 49.5 steps. A Markov model can only underestimate it, apart from sampling error,
so the scaling with the longer timescale has given the better clusters.
.EXAMPLE
dotnet pwsh -Command './examples/KineticMap.ps1 | Format-Table'
#>
param(
    [ValidateRange(1000, 100000000)] [int] $StepCount = 250000,
    [int] $Seed = 1,
    [int[]] $Lag = (1, 2, 5, 10)
)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"

# Two sets of Gaussians, each given as mean x, mean y, deviation x, deviation y. A step changes the set with
# probability 0.01, and then draws a point from any Gaussian of the set.
function Get-HiddenSample([double[][][]] $Sets) {
    $random, $set = [Random]::new($Seed), 0
    $frames = [double[, ]]::new($StepCount, 2)
    for ($step = 0; $step -lt $StepCount; $step++) {
        if ($random.NextDouble() -lt 0.01) { $set = 1 - $set }
        $gaussian = $Sets[$set][$random.Next($Sets[$set].Length)]
        $radius = [Math]::Sqrt(-2 * [Math]::Log(1 - $random.NextDouble()))
        $angle = [Math]::Tau * $random.NextDouble()
        $frames[$step, 0] = $gaussian[0] + $gaussian[2] * $radius * [Math]::Cos($angle)
        $frames[$step, 1] = $gaussian[1] + $gaussian[3] * $radius * [Math]::Sin($angle)
    }
    New-Trajectory -Frame $frames -ColumnName x, y
}

# Regular-space clustering takes a distance, so bisect for the one that gives this many clusters.
function Find-RegularSpaceClustering([EmmaPS.Projection] $Projection, [int] $ClusterCount) {
    $fine, $coarse = 0.0, 4.0
    foreach ($attempt in 1..20) {
        $distance = ($fine + $coarse) / 2
        $clustering = $Projection | Invoke-RegularSpaceClustering -MinimumDistance $distance
        if ($clustering.ClusterCount -eq $ClusterCount) { break }
        if ($clustering.ClusterCount -gt $ClusterCount) { $fine = $distance } else { $coarse = $distance }
    }
    $clustering
}

function Compare-Scaling([string] $Example, [EmmaPS.Trajectory] $Trajectory, [scriptblock] $Cluster) {
    foreach ($scaling in 'KineticMap', 'None') {
        $tica = $Trajectory | Invoke-Tica -Lag 1 -Scaling $scaling -VarianceCutoff 1
        $clustering = & $Cluster $tica
        foreach ($row in $clustering | Get-ImpliedTimescale -Lag $Lag -Count 1) {
            [pscustomobject] @{
                Example      = $Example
                Clustering   = "$($clustering.Method)"
                ClusterCount = $clustering.ClusterCount
                Scaling      = $scaling
                Lag          = $row.Lag
                Timescale    = $row.Timescale
                Eigenvalue1  = $tica.Eigenvalues[0]
                Eigenvalue2  = $tica.Eigenvalues[1]
            }
        }
    }
}

$narrow, $wide = [Math]::Sqrt(0.3), [Math]::Sqrt(2)
$twoState = Get-HiddenSample @(, (-1, 1, $narrow, $wide)), @(, (1, -1, $narrow, $wide))
Compare-Scaling TwoState $twoState { Find-RegularSpaceClustering $args[0] 27 }
Compare-Scaling TwoState $twoState { $args[0] | Invoke-KMeans -ClusterCount 27 -Seed $Seed }

# Two interlaced letters T on their sides, each a bar and a stem. No straight line parts them.
$fourState = Get-HiddenSample ((-4, 0, 0.3, 2), (0, 1, 1.5, 0.2)), ((4, 0, 0.3, 2), (0, -1, 1.5, 0.2))
Compare-Scaling FourState $fourState { $args[0] | Invoke-KMeans -ClusterCount 25 -Seed $Seed }

<#
.SYNOPSIS
Compares 10 centroids refined by GRAD with 10 and 1,000 centroids on four model potentials (Romano and Guenza 2017).

.DESCRIPTION
Writes one row per potential, seed and method. BorderError is the share of the visited cells of a fine lattice whose set
is not the basin that they drain into, and FrameError the share of the frames in those cells. Timescale is t2 of the model
between the sets, BasinTimescale that between the true basins, and StateTimescale that between the states.
With -Summary, the rows are means and standard deviations over the seeds.
#>
param(
    [ValidateSet('Symmetric2', 'Asymmetric2', 'Symmetric3', 'Asymmetric3')]
    [string[]] $Potential = @('Symmetric2', 'Asymmetric2', 'Symmetric3', 'Asymmetric3'),
    [int[]] $Seed = 1..5,
    # Of each trajectory; one starts in each well.
    [int] $StepCount = 1000000,
    [int] $FewClusters = 10,
    [int] $ManyClusters = 1000,
    # Along each axis of the lattice that the errors are measured on, which is not that of GRAD.
    [int] $ScoreBinCount = 200,
    [switch] $Summary
)
$ErrorActionPreference = 'Stop'
if (-not (Get-Module EmmaPS)) { Import-Module "$PSScriptRoot/../EmmaPS.psd1" }

# Depth in kT, x, y, the two widths and the rotation. The paper gives only the depth.
$wellsOf = @{
    Symmetric2  = (10, -1.7, 0, 1, 1, 0), (10, 1.7, 0, 1, 1, 0)
    Asymmetric2 = (10, -1.7, 0, 1.4, 0.8, 1), (10, 1.5, 0.3, 0.8, 1.1, 0.4)
    Symmetric3  = (10, -1.732, -1, 1, 1, 0), (10, 1.732, -1, 1, 1, 0), (10, 0, 2, 1, 1, 0)
    Asymmetric3 = (10, -1.9, -1, 1.3, 0.8, 2.2), (10, 1.6, -1.1, 0.8, 1.1, -0.3), (10, 0.2, 2.1, 1.3, 0.8, 0.3)
}
# Gaussian wells alone do not hold a particle.
$bowl = 20, 0, 0, 6, 6, 0
$extent = 8
$stride = 5
$lag = 10

# The well that steepest descent on the exact potential leads to.
function Find-Basin([EmmaPS.GaussianPotential] $Surface, [double] $X, [double] $Y) {
    $wells = @($Surface.Wells | Select-Object -SkipLast 1)
    foreach ($step in 1..1000) {
        for ($i = 0; $i -lt $wells.Count; $i++) {
            if ([double]::Hypot($X - $wells[$i].X, $Y - $wells[$i].Y) -lt 0.8) { return $i }
        }
        $slope = $Surface.GetGradient($X, $Y)
        $scale = 0.04 / [double]::Hypot($slope[0], $slope[1])
        $X -= $scale * $slope[0]
        $Y -= $scale * $slope[1]
    }
    throw "The descent ends at ($X, $Y), which is in no well."
}

function Measure-Border([EmmaPS.MetastableSets] $Sets, [EmmaPS.GaussianPotential] $Surface, [hashtable] $BasinOf) {
    $count = $Sets.SetCount
    $cells, $frames = [double[]]::new($count * $count), [double[]]::new($count * $count)
    foreach ($bin in $Sets | Get-FreeEnergySurface -Raw -BinCount $ScoreBinCount -Minimum (-$extent) -Maximum $extent) {
        if ($null -eq $bin.Set) { continue }
        $key = '{0:F3} {1:F3}' -f $bin.X, $bin.Y
        $BasinOf[$key] ??= Find-Basin $Surface $bin.X $bin.Y
        $cells[$bin.Set * $count + $BasinOf[$key]]++
        $frames[$bin.Set * $count + $BasinOf[$key]] += $bin.FrameCount
    }

    # Each basin is matched with the set that holds most of its frames.
    $matched = foreach ($basin in 0..($count - 1)) {
        0..($count - 1) | ForEach-Object { $_ * $count + $basin } | Sort-Object { $frames[$_] } -Bottom 1
    }
    foreach ($table in $cells, $frames) { 1 - ($table[$matched] | Measure-Object -Sum).Sum / ($table | Measure-Object -Sum).Sum }
}

# The basin of each frame, to the resolution of the lattice.
function Get-BasinTrajectory([EmmaPS.Trajectory[]] $Runs, [EmmaPS.GaussianPotential] $Surface, [hashtable] $BasinOf) {
    $grid = $Runs | Invoke-GridClustering -BinCount $ScoreBinCount -Minimum (-$extent) -Maximum $extent
    [int[]] $basins = foreach ($center in $grid.Centers.ToArray()) {
        ($BasinOf['{0:F3} {1:F3}' -f $center[0], $center[1]] ??= Find-Basin $Surface $center[0] $center[1])
    }
    # A frame off the lattice has the label -1, which picks the last entry.
    $basins += -1
    foreach ($run in $grid.DiscreteTrajectories) { New-DiscreteTrajectory -State ([int[]] $basins[$run.ToArray()]) -TimeStep $run.TimeStep }
}

function Get-SlowestTimescale([EmmaPS.DiscreteTrajectory[]] $Labels) {
    ($Labels | New-MarkovModel -Lag $lag | Get-ImpliedTimescale -Count 1).Timescale
}

function Get-CentroidSet([EmmaPS.Trajectory[]] $Runs, [int] $ClusterCount, [int] $RandomSeed) {
    # About 100 frames per centre are enough to place many centres.
    $fitStride = [Math]::Max(1, [int] ($Runs.Count * $Runs[0].FrameCount / (100 * $ManyClusters)))
    $Runs | Invoke-KMeans -ClusterCount $ClusterCount -Stride $fitStride -Seed $RandomSeed |
        New-MarkovModel -Lag $lag | Invoke-Pcca -SetCount $Runs.Count
}

$rows = foreach ($name in $Potential) {
    $surface = New-GaussianPotential -Well ($wellsOf[$name] + , $bowl)
    $starts = foreach ($well in $wellsOf[$name]) { , $well[1..2] }
    $basinOf = @{}
    foreach ($number in $Seed) {
        $runs = Invoke-BrownianDynamics $surface -Start $starts -StepCount $StepCount -Stride $stride -TimeStep 0.01 -Noise ([Math]::Sqrt(2)) -Seed $number
        $basinTimescale = Get-SlowestTimescale (Get-BasinTrajectory $runs $surface $basinOf)
        $coarse = Get-CentroidSet $runs $FewClusters $number
        $methods = [ordered] @{
            "$FewClusters centroids"        = $coarse
            "$FewClusters centroids + GRAD" = $coarse | Invoke-Grad -Seed $number
            "$ManyClusters centroids"       = Get-CentroidSet $runs $ManyClusters $number
        }
        foreach ($method in $methods.Keys) {
            $sets = $methods[$method]
            $borderError, $frameError = Measure-Border $sets $surface $basinOf
            [pscustomobject] @{
                Potential      = $name
                Seed           = $number
                Method         = $method
                BorderError    = $borderError
                FrameError     = $frameError
                Timescale      = Get-SlowestTimescale $sets.DiscreteTrajectories
                BasinTimescale = $basinTimescale
                StateTimescale = ($sets | Get-ImpliedTimescale -Count 1).Timescale
            }
        }
    }
}
if (-not $Summary) { return $rows }

foreach ($group in $rows | Group-Object Potential, Method | Sort-Object { $rows.IndexOf($_.Group[0]) }) {
    $row = [ordered] @{ Potential = $group.Group[0].Potential; Method = $group.Group[0].Method }
    foreach ($measure in $group.Group | Measure-Object BorderError, FrameError, Timescale, BasinTimescale, StateTimescale -Average -StandardDeviation) {
        $row[$measure.Property] = $measure.Average
        $row["$($measure.Property)Deviation"] = $measure.StandardDeviation
    }
    [pscustomobject] $row
}

<#
.SYNOPSIS
Density clustering cuts two unequal wells at their barrier; k-means cuts halfway between their means.
.DESCRIPTION
The frames are drawn from two Gaussians in a plane: a narrow one with 40% of the weight and a wide one. They differ only
along x, so the true border is the line on which the density along x is least.
#>
param(
    [ValidateRange(1000, 10000000)] [int] $FrameCount = 100000,
    [int[]] $Seed = 1..5
)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"

$narrow = @{ Weight = 0.4; Mean = 0.0; Width = 0.3 }
$wide = @{ Weight = 0.6; Mean = 3.5; Width = 1.0 }

function Get-Density([double] $X) {
    $sum = 0.0
    foreach ($well in $narrow, $wide) { $sum += $well.Weight / $well.Width * [Math]::Exp(-0.5 * [Math]::Pow(($X - $well.Mean) / $well.Width, 2)) }
    $sum
}

function New-WellSample([int] $Count, [random] $Random) {
    $rows = [double[, ]]::new($Count, 2)
    for ($i = 0; $i -lt $Count; $i++) {
        $well = $Random.NextDouble() -lt $narrow.Weight ? $narrow : $wide
        # Box-Muller: two independent standard normal numbers.
        $length = [Math]::Sqrt(-2 * [Math]::Log(1 - $Random.NextDouble()))
        $angle = 2 * [Math]::PI * $Random.NextDouble()
        $rows[$i, 0] = $well.Mean + $well.Width * $length * [Math]::Cos($angle)
        $rows[$i, 1] = 0.5 * $length * [Math]::Sin($angle)
    }
    New-Trajectory -Frame $rows -ColumnName x, y
}

# The line from one minimum to the other.
$steps = 0..700 | ForEach-Object { $wide.Mean * $_ / 700 }
$line = New-Trajectory -Frame ($steps | ForEach-Object { , ($_, 0) }) -ColumnName x, y
$trueBorder = $steps | Sort-Object { Get-Density $_ } -Top 1

foreach ($run in $Seed) {
    $frames = New-WellSample $FrameCount ([random]::new($run))
    $x = $frames.GetColumn('x')
    foreach ($clustering in ($frames | Invoke-DensityClustering), ($frames | Invoke-KMeans -ClusterCount 2 -Seed $run)) {
        $along = ($line | ConvertTo-DiscreteTrajectory -Model $clustering).ToArray()
        $narrowState = $along[0]
        $labels = $clustering.DiscreteTrajectories[0].ToArray()
        $wrong = 0
        for ($i = 0; $i -lt $FrameCount; $i++) { if (($labels[$i] -eq $narrowState) -ne ($x[$i] -lt $trueBorder)) { $wrong++ } }
        [pscustomobject] @{
            Method       = $clustering.Method
            Seed         = $run
            ClusterCount = $clustering.ClusterCount
            Border       = $steps[$along.Where({ $_ -eq $narrowState }).Count - 1]
            TrueBorder   = $trueBorder
            WrongPercent = 100 * $wrong / $FrameCount
            Barrier      = $clustering.Method -eq 'Density' ? ($clustering | Get-DensityMergeTree | Measure-Object Barrier -Maximum).Maximum : $null
            TrueBarrier  = [Math]::Log((Get-Density $wide.Mean) / (Get-Density $trueBorder))
        }
    }
}

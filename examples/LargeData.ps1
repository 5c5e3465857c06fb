<#
.SYNOPSIS
Takes many links to a few trajectories through distances, TICA, k-means and a Markov model, and reports the cost of each stage.
.DESCRIPTION
Start it with DOTNET_GCHeapHardLimit set, in hexadecimal bytes, to see the stages stream. docs/large-data.md has results.
On Windows, where links need a privilege, it makes copies in the temporary folder.
#>
param(
    [string] $Path = "$PSScriptRoot/ala2/run*.xtc",
    [string] $Topology = "$PSScriptRoot/ala2/ala2.pdb",
    [string] $Distance = 'not element H',
    [int] $LinkCount = 40
)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"

function Measure-Stage([string] $Name, [scriptblock] $Work) {
    $before = [Environment]::CpuUsage.TotalTime
    $script:result = & $Work
    [pscustomobject] @{
        Stage      = $Name
        CpuSeconds = [Math]::Round(([Environment]::CpuUsage.TotalTime - $before).TotalSeconds, 1)
        PeakMB     = [int] ((Get-Process -Id $PID).PeakWorkingSet64 / 1e6)
    }
}

$files = @(Get-Item $Path)
$links = [IO.Directory]::CreateTempSubdirectory('links').FullName
try {
    foreach ($number in 1..$LinkCount) {
        $file = $files[$number % $files.Count]
        $null = $IsWindows ? $file.CopyTo("$links/run$number") : [IO.File]::CreateSymbolicLink("$links/run$number", $file.FullName)
    }
    $stages = @(
        Measure-Stage Import { Import-Trajectory "$links/run*" -Topology $Topology -WarningAction Ignore | Get-Feature -Distance $Distance }
        Measure-Stage TICA { $result | Invoke-Tica -Lag 10 -Dimension 10 }
        $covariance = $result.Covariance
        Measure-Stage k-means { $result | Invoke-KMeans -ClusterCount 100 -Seed 1 }
        Measure-Stage Model { $result | New-MarkovModel -Lag 10 }
    )
    $bytes = (1..$LinkCount).ForEach({ $files[$_ % $files.Count].Length }) | Measure-Object -Sum
    '{0:N0} frames of {1:N0} distances: {2:N2} GB of features from {3:N3} GB of files' -f
    $covariance.FrameCount, $covariance.Dimension, (4e-9 * $covariance.FrameCount * $covariance.Dimension), ($bytes.Sum / 1e9)
    $stages | Format-Table
}
finally { Remove-Item -LiteralPath $links -Recurse -Force }

<#
.SYNOPSIS
Measures start-up, fresh memory, growth with size, the workloads with AVX2 alone and on one thread, and the kernels.
.DESCRIPTION
It uses the inputs that Compare-Peer.ps1 wrote.
#>
param([string] $Data = '')
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Workloads.psm1"
if (-not $Data) { $Data = Get-DataFolder }
$work = Get-WorkFolder

function Measure-Best([string] $Name, [string[]] $Option = @(), [hashtable] $Environment = @{}) {
    foreach ($key in $Environment.Keys) { Set-Item "env:$key" $Environment[$key] }
    $runs = Invoke-NewProcess Measure-Workload.ps1 ($Name, $work, $Data + $Option) | ConvertFrom-Json
    foreach ($key in $Environment.Keys) { Remove-Item "env:$key" }
    @{ Seconds = ($runs.Seconds | Measure-Object -Minimum).Minimum; Megabytes = $runs[0].PeakBytes / 1e6 }
}

$manifest = "$PSScriptRoot/../../EmmaPS.psd1" -replace "'", "''"
$import = "(Measure-Command { Import-Module '$manifest' }).TotalSeconds.ToString([cultureinfo]::InvariantCulture)"
$importSeconds = 1..3 | ForEach-Object { [double] (dotnet pwsh -NoProfile -Command $import) }
'Import-Module: {0:F3} s' -f ($importSeconds | Measure-Object -Minimum).Minimum

# A first run is over in a moment, so these take the median of five new processes.
$empty = 1..5 | ForEach-Object { (Measure-Command { Invoke-NewProcess Invoke-EmptyStudy.ps1 }).TotalSeconds }
'PowerShell without EmmaPS: {0:F2} s' -f (Get-Median $empty)
$copies = 1..5 | ForEach-Object { , (Invoke-NewProcess Measure-Workload.ps1 copy, $work, $Data | ConvertFrom-Json) }
$firstCopy = Get-Median $copies.ForEach({ $_[0].Seconds })
$lastCopy = Get-Median $copies.ForEach({ $_[-1].Seconds })
'Filling 155 MB: {0:F3} s at first, {1:F3} s later' -f $firstCopy, $lastCopy

$growth = @(
    @{ Size = 'TICA, frames'; Name = 'tica'; Small = 'tica', '-Shrink', 'Frames' }
    @{ Size = 'TICA, features'; Name = 'tica'; Small = 'tica', '-Shrink', 'Columns' }
    @{ Size = 'k-means, frames'; Name = 'kmeans'; Small = 'kmeans', '-Shrink', 'Frames' }
    @{ Size = 'k-means, clusters'; Name = 'kmeans'; Small = 'kmeans', '-Shrink', 'Clusters' }
    @{ Size = 'Model, states'; Name = 'lattice100000'; Small = 'lattice10000', '-RunCount', 1; Option = '-RunCount', 1 }
)
$whole = @{}
foreach ($case in $growth) {
    $small = Measure-Best $case.Small[0] $case.Small[1..2]
    $large = $whole[$case.Name] ??= Measure-Best $case.Name @($case.Option | Where-Object { $_ })
    '{0}, a tenth and whole: {1:F3} s, {2:F0} MB; {3:F3} s, {4:F0} MB' -f $case.Size,
    $small.Seconds, $small.Megabytes, $large.Seconds, $large.Megabytes
}

foreach ($name in (Get-Workload) -ne 'study') {
    if (-not (Test-WorkloadData $name $Data)) { continue }
    $avx2 = Measure-Best $name -Environment @{ DOTNET_EnableAVX512 = '0' }
    $oneThread = Measure-Best $name -Environment @{ DOTNET_PROCESSOR_COUNT = '1' }
    '{0}: {1:F3} s with AVX2 alone, {2:F3} s on one thread' -f $name, $avx2.Seconds, $oneThread.Seconds
}

$env:DOTNET_PROCESSOR_COUNT = '1'
Invoke-NewProcess Measure-Kernel.ps1 $work, $Data

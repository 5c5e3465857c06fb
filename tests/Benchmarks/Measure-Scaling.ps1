<#
.SYNOPSIS
Measures start-up, growth with size, the workloads with AVX2 alone and on one thread, and the kernels.
.DESCRIPTION
It uses the inputs that Compare-Peer.ps1 wrote.
#>
param([string] $Shared = "$PSScriptRoot/../../../shared")
$ErrorActionPreference = 'Stop'
$work = "$PSScriptRoot/../../artifacts/benchmark"

function Measure-Best([string] $Name, [string[]] $Option = @(), [hashtable] $Environment = @{}) {
    foreach ($key in $Environment.Keys) { Set-Item "env:$key" $Environment[$key] }
    $runs = dotnet pwsh -NoProfile -File "$PSScriptRoot/Measure-Workload.ps1" $Name $work "$Shared/data" @Option | ConvertFrom-Json
    if ($LASTEXITCODE) { throw "The workload $Name failed." }
    foreach ($key in $Environment.Keys) { Remove-Item "env:$key" }
    @{ Seconds = ($runs.Seconds | Measure-Object -Minimum).Minimum; Megabytes = $runs[0].PeakBytes / 1e6 }
}

$import = "(Measure-Command { Import-Module '$("$PSScriptRoot/../../EmmaPS.psd1" -replace "'", "''")' }).TotalSeconds.ToString([cultureinfo]::InvariantCulture)"
'Import-Module: {0:F3} s' -f (1..3 | ForEach-Object { [double] (dotnet pwsh -NoProfile -Command $import) } | Measure-Object -Minimum).Minimum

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
    '{0}, a tenth and whole: {1:F3} s, {2:F0} MB; {3:F3} s, {4:F0} MB' -f $case.Size, $small.Seconds, $small.Megabytes, $large.Seconds, $large.Megabytes
}

foreach ($name in 'xtc', 'text', 'features', 'tica', 'kmeans', 'assign', 'timescales', 'large', 'posterior') {
    '{0}: {1:F3} s with AVX2 alone, {2:F3} s on one thread' -f $name,
    (Measure-Best $name -Environment @{ DOTNET_EnableAVX512 = '0' }).Seconds, (Measure-Best $name -Environment @{ DOTNET_PROCESSOR_COUNT = '1' }).Seconds
}

$env:DOTNET_PROCESSOR_COUNT = '1'
dotnet pwsh -NoProfile -File "$PSScriptRoot/Measure-Kernel.ps1" $work "$Shared/data"
if ($LASTEXITCODE) { throw 'The kernels could not be measured.' }

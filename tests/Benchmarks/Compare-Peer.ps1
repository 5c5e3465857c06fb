<#
.SYNOPSIS
Times each workload with the peers that are installed and then with EmmaPS, on the same files, and prints the ratios.
.PARAMETER Shared
The folder with benchmarks/peers.py and data/. That script writes the inputs and times the peers.
.PARAMETER Python
An interpreter with NumPy, SciPy, MDTraj and scikit-learn, and deeptime if its rows are to be compared.
#>
param(
    [string] $Filter = '',
    [string] $Shared = "$PSScriptRoot/../../../shared",
    [string] $Python = $env:EMMAPS_PYTHON ?? ($IsLinux ? '/usr/bin/python3' : 'python')
)
$ErrorActionPreference = 'Stop'
if (-not (Test-Path -LiteralPath "$Shared/benchmarks/peers.py")) { throw "The benchmark needs benchmarks/peers.py and data/ in '$Shared'; see docs/performance.md." }
$work = (New-Item "$PSScriptRoot/../../artifacts/benchmark" -ItemType Directory -Force).FullName

# These pin OpenBLAS to an older kernel, which would slow the peers.
$env:OPENBLAS_CORETYPE = $env:OPENBLAS_L2_SIZE = $null

$rows = foreach ($name in 'xtc', 'text', 'features', 'tica', 'kmeans', 'assign', 'timescales', 'large', 'posterior' -like "*$Filter*") {
    $peers = & $Python "$Shared/benchmarks/peers.py" $work $name | ConvertFrom-Json -AsHashtable
    if ($LASTEXITCODE) { throw "peers.py failed. It writes the inputs, and needs NumPy, SciPy, MDTraj and scikit-learn in $Python." }
    $fastest = $peers[$name].GetEnumerator() | Sort-Object Value -Top 1
    $runs = dotnet pwsh -NoProfile -File "$PSScriptRoot/Measure-Workload.ps1" $name $work "$Shared/data" | ConvertFrom-Json
    if ($LASTEXITCODE) { throw "The workload $name failed." }
    $best = ($runs.Seconds | Measure-Object -Minimum).Minimum
    [pscustomobject] @{
        Workload = $name
        FirstRun = '{0:F3} s' -f $runs[0].Seconds
        Best     = '{0:F3} s' -f $best
        Ratio    = $fastest ? '{0:F1}x' -f ($fastest.Value / $best) : 'not compared'
        Peers    = ($peers[$name].GetEnumerator() | Sort-Object Value | ForEach-Object { '{0} {1:F2} s' -f $_.Key, $_.Value }) -join ', '
    }
}
$rows | Format-Table -AutoSize | Out-String -Width 160

foreach ($name in $rows.Workload | Where-Object { $_ -in 'kmeans', 'posterior' }) {
    dotnet pwsh -NoProfile -File "$PSScriptRoot/Compare-Quality.ps1" $name $work $Python
    if ($LASTEXITCODE) { throw "The quality of $name could not be compared." }
}

<#
.SYNOPSIS
Times each workload with the peers that are installed and then with EmmaPS, on the same files, and prints the ratios.
.PARAMETER Data
The folder with the public data of data.json; see docs/performance.md. A workload that lacks its data is skipped.
.PARAMETER Python
An interpreter with NumPy, SciPy, MDTraj and scikit-learn, and deeptime if its rows are to be compared.
#>
param(
    [string] $Filter = '',
    [string] $Data = '',
    [string] $Python = $env:EMMAPS_PYTHON ?? ($IsLinux ? '/usr/bin/python3' : 'python')
)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Workloads.psm1"
if (-not $Data) { $Data = Get-DataFolder }
$names = (Get-Workload) -like "*$Filter*"
if (-not $names) { throw "No workload has '$Filter' in its name. There are: $((Get-Workload) -join ', ')." }
$work = (New-Item "$PSScriptRoot/../../artifacts/benchmark" -ItemType Directory -Force).FullName

# These pin OpenBLAS to an older kernel, which would slow the peers.
$env:OPENBLAS_CORETYPE = $env:OPENBLAS_L2_SIZE = $null

$rows = foreach ($name in $names) {
    if (-not (Test-WorkloadData $name $Data)) { continue }
    $answer = & $Python "$PSScriptRoot/peers.py" $work $name --data $Data | ConvertFrom-Json -AsHashtable
    if ($LASTEXITCODE) {
        throw "peers.py failed. It writes the inputs, and needs NumPy, SciPy, MDTraj and scikit-learn in $Python."
    }
    $peers = @($answer[$name].GetEnumerator() | Sort-Object Value)
    $runs = dotnet pwsh -NoProfile -File "$PSScriptRoot/Measure-Workload.ps1" $name $work $Data | ConvertFrom-Json
    if ($LASTEXITCODE) { throw "The workload $name failed." }
    $best = ($runs.Seconds | Measure-Object -Minimum).Minimum
    [pscustomobject] @{
        Workload = $name
        FirstRun = '{0:F3} s' -f $runs[0].Seconds
        Best     = '{0:F3} s' -f $best
        Ratio    = $peers ? '{0:F1}x' -f ($peers[0].Value / $best) : 'not compared'
        Peers    = $peers.ForEach({ '{0} {1:F2} s' -f $_.Key, $_.Value }) -join ', '
    }
}
$rows | Format-Table -AutoSize | Out-String -Width 160

foreach ($name in $rows.Workload | Where-Object { $_ -in 'kmeans', 'posterior' }) {
    dotnet pwsh -NoProfile -File "$PSScriptRoot/Compare-Quality.ps1" $name $work $Python
    if ($LASTEXITCODE) { throw "The quality of $name could not be compared." }
}

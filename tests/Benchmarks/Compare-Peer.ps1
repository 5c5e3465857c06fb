<#
.SYNOPSIS
Times each workload with the peers that are installed and then with EmmaPS, on the same files, and prints the median
ratios to the fastest peer beside their floors.
.PARAMETER Filter
The workloads whose name contains this text, or one of several texts between commas.
.PARAMETER Count
How many comparisons each median is taken of. In each, EmmaPS starts in a new process.
.PARAMETER Data
The folder with the public data of data.json; see docs/performance.md. A workload that lacks its data is skipped.
.PARAMETER Python
An interpreter with NumPy, SciPy, MDTraj and scikit-learn, and the other peers whose rows are to be compared.
#>
param(
    [string] $Filter = '',
    [ValidateRange(1, 100)] [int] $Count = 5,
    [string] $Data = '',
    [string] $Python = $env:EMMAPS_PYTHON ?? ($IsLinux ? '/usr/bin/python3' : 'python')
)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/Workloads.psm1", "$PSScriptRoot/PeerProcess.psm1"
if (-not $Data) { $Data = Get-DataFolder }
$names = ($Filter -split ',').ForEach({ (Get-Workload) -like "*$_*" }) | Select-Object -Unique
if (-not $names) { throw "No workload has '$Filter' in its name. There are: $((Get-Workload) -join ', ')." }
$work = Get-WorkFolder

# A peer that takes this many times as long as the fastest is not timed again. Times vary by about a fifth.
$farBehind = 1.5

# What the repeated runs of a quick peer may add to its answer, in seconds.
$allowance = 5

# The seconds of the first run and of the best.
function Measure-Own([string] $Name) {
    if ($Name -eq 'study') {
        $seconds = (Measure-Command { Invoke-NewProcess Invoke-Study.ps1 $Data }).TotalSeconds
        return @{ First = $seconds; Best = $seconds }
    }
    $runs = Invoke-NewProcess Measure-Workload.ps1 $Name, $work, $Data | ConvertFrom-Json
    @{ First = $runs[0].Seconds; Best = ($runs.Seconds | Measure-Object -Minimum).Minimum }
}

# One record per comparison: the fastest peer, its seconds, and those of EmmaPS.
function Compare-Workload([string] $Name) {
    $peers = Start-PeerProcess $Python $Name $work $Data
    try {
        $contenders = $peers.Names
        foreach ($comparison in 1..$Count) {
            $times = [ordered] @{}
            $fastest = $null
            foreach ($peer in $contenders) {
                $limit = $fastest ? @{ Limit = $farBehind * $times[$fastest] + $allowance } : @{}
                $seconds = Measure-Peer $peers $peer @limit
                if ($null -eq $seconds) {
                    Write-Host ('{0}: {1} was stopped after {2:F1} s.' -f $Name, $peer, $limit.Limit)
                    $peers = Start-PeerProcess $Python $Name $work $Data
                    continue
                }
                $times[$peer] = $seconds
                if (-not $fastest -or $seconds -lt $times[$fastest]) { $fastest = $peer }
            }
            $contenders = $times.Keys.Where({ $times[$_] -le $farBehind * $times[$fastest] })
            $own = Measure-Own $Name
            $others = $times.Keys.ForEach({ '; {0} {1:F3} s' -f $_, $times[$_] }) -join ''
            Write-Host ('{0}: best {1:F3} s, first {2:F3} s{3}' -f $Name, $own.Best, $own.First, $others)
            $own + @{ Peer = $fastest; PeerSeconds = $fastest ? $times[$fastest] : $null }
        }
    }
    finally { Stop-PeerProcess $peers }
}

function Format-Ratio([hashtable[]] $Comparison, [string] $Run, [object] $Floor) {
    if (-not $Comparison[0].Peer) { return 'not compared' }
    $ratio = Get-Median $Comparison.ForEach({ $_.PeerSeconds / $_[$Run] })
    if ($null -eq $Floor) { return '{0:F2}x' -f $ratio }
    '{0:F2}x ({1} {2})' -f $ratio, ($ratio -ge $Floor ? 'floor' : 'BELOW'), $Floor
}

$rows = foreach ($name in $names) {
    if (-not (Test-WorkloadData $name $Data)) { continue }
    $comparisons = @(Compare-Workload $name)
    $floor = Get-Floor $name
    $peer = ($comparisons.Peer | Select-Object -Unique) -join ' or '
    [pscustomobject] @{
        Workload    = $name
        Best        = '{0:F3} s' -f (Get-Median $comparisons.Best)
        FirstRun    = '{0:F3} s' -f (Get-Median $comparisons.First)
        FastestPeer = $peer ? '{0} {1:F2} s' -f $peer, (Get-Median $comparisons.PeerSeconds) : ''
        BestRatio   = Format-Ratio $comparisons Best $floor.Best
        FirstRatio  = Format-Ratio $comparisons First $floor.First
    }
}
$rows | Format-Table -AutoSize | Out-String -Width 160

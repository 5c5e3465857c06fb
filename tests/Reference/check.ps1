<#
.SYNOPSIS
Compares the built module with what deeptime 0.4.5 and MDTraj 1.9.7 compute on the same data.
.PARAMETER Expected
The cases, each with a kind, a name, its input and the peers' answers. The kinds model, pcca, flux and observable are
for a list of cases on public discrete trajectories, which the project does not hold.
.PARAMETER Data
The folder where the paths of the cases start.
.EXAMPLE
dotnet pwsh tests/Reference/check.ps1 -Kind frames,tica -Name ala2*
#>
param(
    [string[]] $Kind = '*',
    [string[]] $Name = '*',
    [string] $Module = "$PSScriptRoot/../../EmmaPS.psd1",
    [string] $Expected = "$PSScriptRoot/expected.json",
    [string] $Data = "$PSScriptRoot/../.."
)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module $Module

function Assert-Close {
    param([string] $What, [double[]] $Actual, [double[]] $Wanted, [double] $Relative = 0, [double] $Absolute = 0)
    if ($Actual.Count -ne $Wanted.Count) { throw "${What}: $($Actual.Count) values, wanted $($Wanted.Count)" }
    for ($i = 0; $i -lt $Wanted.Count; $i++) {
        if (-not ([Math]::Abs($Actual[$i] - $Wanted[$i]) -le $Absolute + $Relative * [Math]::Abs($Wanted[$i]))) {
            throw "$What[$i]: $($Actual[$i]), wanted $($Wanted[$i])"
        }
    }
}

function Assert-ByState([string] $Property, [object[]] $Rows, [hashtable] $Wanted, [double] $Relative) {
    foreach ($state in $Wanted.Keys) {
        $row = $Rows | Where-Object State -EQ ([int] $state)
        Assert-Close "$Property of state $state" $row.$Property $Wanted[$state] $Relative
    }
}

function Read-Feature([hashtable] $Case) {
    $feature = $Case.feature
    Import-Trajectory "$Data/$($Case.path)" -Topology "$Data/$($Case.topology)" | Get-Feature @feature
}

function Read-Count([hashtable] $Case) {
    Import-DiscreteTrajectory "$Data/$($Case.path)" | New-CountMatrix -Lag ([int] $Case.lag)
}

$checks = @{
    frames     = {
        $trajectory = Import-Trajectory "$Data/$($case.path)"
        Assert-Close 'frames, dimension' ($trajectory.FrameCount, $trajectory.Dimension) ($case.frames, $case.dimension)
        $last = $trajectory.GetFrame($trajectory.FrameCount - 1)
        Assert-Close 'first atom' $trajectory.GetFrame(0)[0..2] $case.first 1e-6 1e-6
        Assert-Close 'last atom' $last[-3..-1] $case.last 1e-6 1e-6
        $sum = 0.0
        foreach ($x in $last) { $sum += [Math]::Abs($x) }
        Assert-Close 'sum of last frame' $sum $case.absoluteSum 1e-6
    }
    features   = {
        $first = @(Read-Feature $case)[0]
        $sorted = $first.GetFrame($first.FrameCount - 1) | Sort-Object
        Assert-Close 'sorted last frame' $sorted $case.sortedLastFrame 0 1e-4
    }
    tica       = {
        $features = Read-Feature $case
        $tica = $features | Invoke-Tica -Lag ([int] $case.lag)
        Assert-Close 'TICA eigenvalues' ($tica.Eigenvalues | Select-Object -First 4) $case.eigenvalues 0 1e-4
        Assert-Close 'dimension at 95%' $tica.Dimension $case.dimension95 0.01
        $pca = $features | Invoke-Pca
        Assert-Close 'PCA variances' ($pca.Eigenvalues | Select-Object -First 4) $case.pcaVariances 2e-3
    }
    pipeline   = {
        $lag = [int] $case.lag
        $rows = Read-Feature $case | Invoke-Tica -Lag $lag -Dimension 3 | Invoke-KMeans -ClusterCount 100 -Seed 1 |
            New-CountMatrix -Lag $lag | New-MarkovModel | Get-ImpliedTimescale -Count 2
        Assert-Close 'timescales in ps' $rows.Timescale $case.timescalesPs 0.1
    }
    model      = {
        $counts = Read-Count $case
        Assert-Close 'states, counts' ($counts.StateCount, $counts.TotalCount) ($case.stateCount, $case.totalCount)
        foreach ($estimator in 'Reversible', 'NonReversible', 'Symmetrized') {
            $model = $counts | New-MarkovModel -Estimator $estimator
            $rows = $model | Get-ImpliedTimescale -Count $case[$estimator].Count
            Assert-Close "$estimator timescales" $rows.Timescale $case[$estimator] 1e-6
        }
        Assert-ByState Probability ($counts | New-MarkovModel | Get-StationaryDistribution) $case.stationary 1e-6
    }
    pcca       = {
        $sets = Read-Count $case | New-MarkovModel | Invoke-Pcca -SetCount 2 | Get-MetastableSet
        Assert-Close 'populations' $sets.Population $case.populations 0 1e-3
    }
    flux       = {
        $model = Read-Count $case | New-MarkovModel
        $ends = @{ From = [int[]] $case.source; To = [int[]] $case.target }
        $flux = $model | Get-ReactiveFlux @ends
        Assert-Close 'flux, rate' ($flux.TotalFlux, $flux.Rate) ($case.totalFlux, $case.rate) 1e-6
        Assert-ByState Forward ($flux | Get-Committor) $case.committor 1e-6
        Assert-Close 'strongest pathway' ($flux | Get-ReactivePathway -Count 1).Share $case.strongestShare 1e-6
        Assert-Close 'passage time' ($model | Get-MeanFirstPassageTime @ends).Time $case.passageTime 1e-6
    }
    observable = {
        $model = Read-Count $case | New-MarkovModel
        [double[]] $observable = $model.States | ForEach-Object { $_ % 3 }
        $rows = $model | Get-CorrelationFunction -Observable $observable -Step ([int[]] $case.steps)
        Assert-Close 'autocorrelation' $rows.Value $case.autocorrelation 1e-6
    }
    posterior  = {
        $model = New-CountMatrix -Count $case.counts | New-MarkovModel -SampleCount 20000 -Seed 1
        $row = $model | Get-ImpliedTimescale -Count 1
        Assert-Close '95% interval' ($row.Lower, $row.Upper) $case.interval 0.05
    }
    tram       = {
        $ensembles = Import-Ensemble "$Data/$($case.path)" -DiscontinuityInterval ([int] $case.interval)
        $model = $ensembles | Invoke-Tram -Lag 1
        for ($k = 0; $k -lt $case.stationary.Count; $k++) {
            $rows = $model | Get-StationaryDistribution -Ensemble $k | Sort-Object State
            Assert-Close "ensemble $k" $rows.Probability $case.stationary[$k] 1e-4
        }
    }
}

function Test-Wanted([string] $Value, [string[]] $Patterns) {
    [bool] ($Patterns -split ',').Where({ $Value -like $_ })
}

$passed = $failed = 0
foreach ($case in Get-Content $Expected -Raw | ConvertFrom-Json -AsHashtable) {
    if (-not ((Test-Wanted $case.kind $Kind) -and (Test-Wanted $case.name $Name))) { continue }
    try {
        & $checks[$case.kind]
        $passed++
    }
    catch {
        $failed++
        "FAIL $($case.kind) $($case.name): $_"
    }
}
"reference: $passed passed, $failed failed"
exit [int] ($failed -gt 0 -or $passed -eq 0)

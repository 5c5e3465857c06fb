<#
.SYNOPSIS
The error of the slowest timescale against the simulated steps, for adaptive and for uniform restarts.
.DESCRIPTION
Each row gives the root mean square of the relative error over the repeats, for each way of choosing the restarts.
#>
param(
    [ValidateSet('Gate', 'FourWells')] [string] $Landscape = 'Gate',
    [int] $RepeatCount = 100,
    [int] $RoundCount = 4,
    [int] $RunLength = 10,
    [int] $Seed = 1
)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"
. "$PSScriptRoot/Wells.ps1"

# Two basins of 20 states that all exchange with each other, and one link between the basins, from state 19 to 20.
function New-GateModel {
    $rows = foreach ($from in 0..39) {
        [double[]] $row = foreach ($to in 0..39) { ($from -lt 20) -eq ($to -lt 20) ? 0.01 : 0 }
        if ($from -in 19, 20) { $row[39 - $from] = 0.03 }
        $row[$from] += 1 - ($row | Measure-Object -Sum).Sum
        , $row
    }
    New-MarkovModel -TransitionMatrix $rows
}

$exact = $Landscape -eq 'Gate' ? (New-GateModel) : (New-DiffusionModel (Get-FourWellEnergy 40))
$slowest = ($exact | Get-ImpliedTimescale -Count 1).Timescale
$random = [Random]::new($Seed)
$strategies = [ordered] @{
    Uniform           = $null
    FewestCounts      = @{ Strategy = 'FewestCounts' }
    Variance          = @{ PseudoCount = 0 }
    VarianceWithPrior = @{ PseudoCount = 1 }
}

function Invoke-Restart([int[]] $Start) {
    $counts = Invoke-MarkovChain $exact -Start $Start -StepCount $RunLength -Seed $random.Next() | New-CountMatrix

    # The counts alone: a chain restarts from a state, and needs no frame.
    New-CountMatrix -Count $counts.ToArray() -StateLabel $counts.States
}

$errors = foreach ($repeat in 1..$RepeatCount) {
    # All strategies go on from the same 20 runs from each state, and each round doubles the runs.
    $first = Invoke-Restart (@($exact.States) * 20)
    foreach ($strategy in $strategies.Keys) {
        $options, $counts, $runCount = $strategies[$strategy], $first, (20 * $exact.StateCount)
        foreach ($round in 0..$RoundCount) {
            $model = $counts | New-MarkovModel -WarningAction SilentlyContinue
            @{ Strategy = $strategy; Steps = $runCount * $RunLength; Square = [Math]::Pow(($model | Get-ImpliedTimescale -Count 1).Timescale / $slowest - 1, 2) }
            if ($round -eq $RoundCount) { break }
            $starts = $strategy -eq 'Uniform' ?
                @($exact.States) * ($runCount / $exact.StateCount) :
                ($model | Get-SamplingTarget @options -RestartCount $runCount -WarningAction SilentlyContinue).State
            $counts = $counts, (Invoke-Restart $starts) | New-CountMatrix
            $runCount *= 2
        }
    }
}

foreach ($sameSteps in $errors | Group-Object Steps) {
    $row = [ordered] @{ Steps = $sameSteps.Group[0].Steps }
    foreach ($same in $sameSteps.Group | Group-Object Strategy) { $row[$same.Name] = [Math]::Sqrt(($same.Group.Square | Measure-Object -Average).Average) }
    [pscustomobject] $row
}

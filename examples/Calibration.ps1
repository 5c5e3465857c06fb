<#
.SYNOPSIS
Measures how often 95% intervals hold the truth, on data simulated from known chains.
#>
param([int] $DataSetCount = 200, [int] $SampleCount = 400, [string] $Case = '*')
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"

$two = (0.98, 0.02), (0.04, 0.96)
$cycle = (0.97, 0.02, 0.01), (0.04, 0.93, 0.03), (0.02, 0.03, 0.95)
$wells = (0.7, 0.3, 0, 0, 0), (0.2, 0.78, 0.02, 0, 0), (0, 0.3, 0.4, 0.3, 0), (0, 0, 0.03, 0.77, 0.2), (0, 0, 0, 0.3, 0.7)
$flicker = 0..11 | ForEach-Object { $from = $_; , (0..11).ForEach({ ($from -lt 6) -eq ($_ -lt 6) ? 0.995 / 6 : 0.005 / 6 }) }
$cases = @(
    @{ Name = 'Two states, lag 1'; Matrix = $two; Options = @{ Lag = 1 } }
    @{ Name = 'Two states, lag 5'; Matrix = $two; Options = @{ Lag = 5 } }
    @{ Name = 'Three states in a cycle, lag 1'; Matrix = $cycle; Options = @{ Lag = 1 } }
    @{ Name = 'Three states in a cycle, lag 10'; Matrix = $cycle; Options = @{ Lag = 10 } }
    @{ Name = 'Five states in two wells, lag 1'; Matrix = $wells; Options = @{ Lag = 1 } }
    @{ Name = 'Five states in two wells, lag 10'; Matrix = $wells; Options = @{ Lag = 10 } }
    @{ Name = 'Twelve states in two wells, lag 20'; Matrix = $flicker; Options = @{ Lag = 20 } }
    @{ Name = 'Two states, lag 5, raw sliding counts'; Matrix = $two; Options = @{ Lag = 5; CountMode = 'Sliding'; WarningAction = 'Ignore' } }
)

function Test-Inside([double] $Truth, [object] $Row) { $Row.Lower -le $Truth -and $Truth -le $Row.Upper }

foreach ($setting in $cases | Where-Object Name -Like $Case) {
    $chain = New-MarkovModel -TransitionMatrix $setting.Matrix
    $timescale = ($chain | Get-ImpliedTimescale -Count 1).Timescale
    $population = ($chain | Get-StationaryDistribution -State 0).Probability
    $options = $setting.Options
    $timescaleHits = $populationHits = 0
    foreach ($seed in 1..$DataSetCount) {
        $model = $chain | Invoke-MarkovChain -StepCount 20000 -Seed $seed | New-MarkovModel @options -SampleCount $SampleCount -Seed (-$seed)
        $timescaleHits += Test-Inside $timescale ($model | Get-ImpliedTimescale -Count 1)
        $populationHits += Test-Inside $population ($model | Get-StationaryDistribution -State 0)
    }
    [pscustomobject] @{ Case = $setting.Name; TimescaleCoverage = $timescaleHits / $DataSetCount; PopulationCoverage = $populationHits / $DataSetCount }
}

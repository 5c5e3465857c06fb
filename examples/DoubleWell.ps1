<#
.SYNOPSIS
The Chapman-Kolmogorov test of two and of six states on diffusion in a double well.
#>
param([long] $StepCount = 10000000, [int[]] $Seed = 1..20)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"
. "$PSScriptRoot/Wells.ps1"

# Minima at 35 and 65, and a barrier of 4 kT at 50. State i covers i to i + 1.
$exact = New-DiffusionModel (0..99).ForEach({ 4 * [Math]::Pow([Math]::Pow(($_ - 49.5) / 15, 2) - 1, 2) }).ForEach({ [Math]::Min($_, 50.0) })
$slowest = ($exact | Get-ImpliedTimescale -Count 1).Timescale

$tests = foreach ($runSeed in $Seed) {
    $positions = ($exact | Invoke-MarkovChain -StepCount $StepCount -Seed $runSeed).ToArray()
    foreach ($borders in @(50), @(40, 45, 50, 55, 60)) {
        [Collections.Generic.List[int]] $stateAt = foreach ($position in 0..99) { $borders.Where({ $_ -le $position }).Count }
        $states = New-DiscreteTrajectory -State ([Array]::ConvertAll($positions, [Converter[int, int]] $stateAt.get_Item))
        foreach ($tau in 100, 500, 2000) {
            $model = $states | New-MarkovModel -Lag $tau
            $points = $model | Test-ChapmanKolmogorov -Set (0..$stateAt[49]) -Step (2000, 4000, 6000, 8000, 10000).ForEach({ $_ / $tau })
            [pscustomobject] @{
                StateCount = $model.StateCount; Lag = $tau; Passed = $points.WithinError -notcontains $false
                Deviation = ($points.ForEach({ [Math]::Abs($_.Predicted - $_.Estimated) }) | Measure-Object -Maximum).Maximum
                Timescale = ($model | Get-ImpliedTimescale -Count 1).Timescale
            }
        }
    }
}

foreach ($same in $tests | Group-Object StateCount, Lag) {
    [pscustomobject] @{
        StateCount       = $same.Group[0].StateCount
        Lag              = $same.Group[0].Lag
        Runs             = $same.Count
        Passed           = $same.Group.Where({ $_.Passed }).Count
        LargestDeviation = ($same.Group | Measure-Object Deviation -Average).Average
        Timescale        = ($same.Group | Measure-Object Timescale -Average).Average
        ExactTimescale   = $slowest
    }
}

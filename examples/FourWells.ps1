<#
.SYNOPSIS
Finds the four metastable sets of diffusion in four wells, and the mean of each slow eigenvector in them.
#>
param([long] $StepCount = 10000000, [int] $Seed = 1)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"
. "$PSScriptRoot/Wells.ps1"

$exact = New-DiffusionModel (Get-FourWellEnergy 100)
$models = [ordered] @{
    Exact     = $exact
    Simulated = $exact | Invoke-MarkovChain -StepCount $StepCount -Seed $Seed | New-MarkovModel -Lag 50
}

foreach ($name in $models.Keys) {
    $model = $models[$name]
    $vectors = $model | Get-Eigenvector -Process 2, 3, 4
    foreach ($method in 'Robust', 'Sign') {
        $sets = ($model | Invoke-Pcca -SetCount 4 -Method $method).Sets | Sort-Object { $_.States[0] }
        foreach ($well in 0..3) {
            $set = $sets[$well]

            # The left eigenvector is the right one times the stationary probability.
            $means = foreach ($process in 2..4) {
                ($vectors | Where-Object { $_.Process -eq $process -and $_.State -in $set.States } | Measure-Object Left -Sum).Sum / $set.Population
            }
            [pscustomobject] @{
                Model = $name; Method = $method; Well = "$('ABCD'[$well])"; First = $set.States[0]; Last = $set.States[-1]; StateCount = $set.StateCount
                Vector2 = $means[0]; Vector3 = $means[1]; Vector4 = $means[2]
            }
        }
    }
}

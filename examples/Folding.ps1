<#
.SYNOPSIS
Goes from a file of microstates to MPP sets, their model, the folding times and the folding pathways.

.DESCRIPTION
The folded set is by default the most populated one, and the unfolded basin is the sets that take longest to reach it,
within 5%. Microstates do not say what is folded, so check both against structures, and give -Folded and -Unfolded if
need be. Each may be several sets.

.EXAMPLE
$result = ./Folding.ps1 microstates.txt -TimeStep 0.2ns -Lag 10ns -FigureFolder figures
#>
param(
    [Parameter(Mandatory)] [string[]] $Path,
    [Parameter(Mandatory)] [string] $TimeStep,
    [Parameter(Mandatory)] [string] $Lag,
    [int[]] $Folded = 0,
    [int[]] $Unfolded,
    [string] $FigureFolder
)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../EmmaPS.psd1"

$states = Import-DiscreteTrajectory $Path -TimeStep $TimeStep
$sets = $states | New-MarkovModel -Lag $Lag -Estimator NonReversible | Invoke-Mpp
$model = $sets | New-MacrostateModel

# The model's states are the numbers of the sets.
if ($null -eq $Unfolded) {
    $passages = @($sets | Get-MeanFirstPassageTime -ToSet $Folded | Where-Object IsDetermined)
    $longest = ($passages | Measure-Object Time -Maximum).Maximum
    $Unfolded = $passages.Where({ $_.Time -ge 0.95 * $longest }).ForEach({ $_.From[0] })
}
$folding = $sets.DiscreteTrajectories | Get-WaitingTime -From $Unfolded -To $Folded
$unfolding = $sets.DiscreteTrajectories | Get-WaitingTime -From $Folded -To $Unfolded
$predicted = $model | Get-WaitingTime -From $Unfolded -To $Folded
$flux = $model | Get-ReactiveFlux -From $Unfolded -To $Folded

if ($FigureFolder) {
    $null = New-Item $FigureFolder -ItemType Directory -Force
    $sets | Export-Plot "$FigureFolder/tree.png"
    $predicted | Export-Plot "$FigureFolder/folding-times.png"
    $flux | Export-Plot "$FigureFolder/flux.png"
}

[pscustomobject] @{
    Sets                 = $sets
    Model                = $model
    Folded               = $Folded
    Unfolded             = $Unfolded
    Timescales           = ($model | Get-ImpliedTimescale).Timescale
    FoldingCount         = @($folding).Count
    FoldingTime          = ($folding | Measure-Object Time -Average).Average
    UnfoldingCount       = @($unfolding).Count
    UnfoldingTime        = ($unfolding | Measure-Object Time -Average).Average
    PredictedFoldingTime = $predicted[0].MeanTime
    TimeUnit             = $model.TimeUnit
    Pathways             = $flux | Get-ReactivePathway
}

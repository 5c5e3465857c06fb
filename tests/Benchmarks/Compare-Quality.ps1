<#
.SYNOPSIS
Shows that speed costs no quality: the inertia of k-means beside scikit-learn's from the same start, and the correlation
of successive posterior samples beside deeptime's. It uses the inputs that peers.py wrote.
#>
param([string] $Python = $env:EMMAPS_PYTHON ?? ($IsLinux ? '/usr/bin/python3' : 'python'))
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module "$PSScriptRoot/../../EmmaPS.psd1", "$PSScriptRoot/Workloads.psm1"
$work = Get-WorkFolder

# The numbers that a script prints; it finds the inputs in its current folder.
function Invoke-Peer([string] $Script) {
    Push-Location -LiteralPath $work
    try { [double[]] ($Script | & $Python -W ignore -) }
    finally { Pop-Location }
    if ($LASTEXITCODE) { throw 'The peer failed.' }
}

# Of the logarithms, whose tails are short enough to estimate it.
function Get-SuccessiveCorrelation([double[]] $Value) {
    $mean = ($Value | Measure-Object { [Math]::Log($_) } -Average).Average
    $deviations = $Value.ForEach({ [Math]::Log($_) - $mean })
    $products = 1..($Value.Count - 1) | Measure-Object { $deviations[$_ - 1] * $deviations[$_] } -Sum
    $squares = $deviations | Measure-Object { $_ * $_ } -Sum
    $products.Sum / $squares.Sum
}

$own = Import-Trajectory "$work/points.npy" |
    Invoke-KMeans -InitialCenter (Import-Trajectory "$work/centers.npy") -MaximumIteration 30 -Tolerance 0
$peer = Invoke-Peer @'
import numpy as np
from sklearn.cluster import KMeans
start = np.load("centers.npy").astype("f8")
print(KMeans(len(start), init=start, n_init=1, max_iter=30, tol=0).fit(np.load("points.npy").astype("f8")).inertia_)
'@
'Inertia after 30 iterations: {0:N0}; scikit-learn in float64 {1:N0}' -f $own.Inertia, $peer

if (-not (Test-WorkloadData posterior (Get-DataFolder))) { return }
$sampleCount = 500
$model = Import-DiscreteTrajectory "$work/hp35.npy" | New-CountMatrix -Lag 50 -CountMode Effective |
    New-MarkovModel -SampleCount $sampleCount -Seed 1
$own = 0..($sampleCount - 1) | ForEach-Object { ($model.GetSample($_) | Get-ImpliedTimescale -Count 1).Timescale }
$peer = Invoke-Peer @"
import importlib.util
import numpy as np
if importlib.util.find_spec("deeptime"):
    from deeptime import markov
    counts = markov.TransitionCountEstimator(50, "effective").fit_fetch(np.load("hp35.npy")).submodel_largest()
    samples = markov.msm.BayesianMSM($sampleCount).fit_fetch(counts).samples
    print(*(model.timescales(1)[0] for model in samples), sep="\n")
"@
'Correlation of the slowest timescale in successive samples, of {0}: {1:F2}; deeptime {2:F2}' -f $sampleCount,
(Get-SuccessiveCorrelation $own), ($peer ? (Get-SuccessiveCorrelation $peer) : 'not compared')

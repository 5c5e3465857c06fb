<#
.SYNOPSIS
Writes dist1.dat and dist2.dat, which stand in for the peptide distances of section 4.1.2: those of a diffusing particle from six points.
#>
param([Parameter(Mandatory)] [string] $Folder)

$points = (0, 0), (30, 0), (0, 30), (30, 30), (9, 9), (21, 9)
$number = 0
foreach ($trajectory in Invoke-BrownianDynamics -StepCount 10000 -Start (9, 9), (13, 21) -Seed 3) {
    $rows = foreach ($frame in $trajectory.ToArray()) {
        , [double[]] $(foreach ($point in $points) { [double]::Hypot($frame[0] - $point[0], $frame[1] - $point[1]) })
    }
    Export-Matrix "$Folder/dist$((++$number)).dat" -InputObject $rows -Format Plain
}

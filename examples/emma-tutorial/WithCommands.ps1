<#
.SYNOPSIS
The tutorial of the EMMA 1.4 manual, sections 3 to 8, with its own mm_ commands. WithCmdlets.ps1 gives the same numbers.
.PARAMETER Folder
Gets all files: about 600 MB at the full length.
.PARAMETER StepCount
The length of each of the two trajectories.
#>
param([Parameter(Mandatory)] [string] $Folder, [int] $StepCount = 10000000)
$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../../EmmaPS.psd1"

Push-Location -LiteralPath (New-Item $Folder -ItemType Directory -Force).FullName
try {
    $null = New-Item modeltrajectories, discretized, its, matrix, pcca, chapman, tpt, observe -ItemType Directory -Force
    $potential = "$PSScriptRoot/toypotentialdef.ascii"
    $matrix = 'matrix/transitionmatrixOf_Traj1_Traj2.ascii'

    '3. Model trajectories'
    mm_generate -start 0.0 0.0 -steps $StepCount -dt 0.1 -potdef $potential -randomseed 1 -o modeltrajectories/traj1.traj
    mm_generate -start 10.0 10.0 -steps $StepCount -dt 0.1 -potdef $potential -randomseed 2 -o modeltrajectories/traj2.traj

    '4.1.1 Clustering'
    mm_cluster -i modeltrajectories/traj1.traj modeltrajectories/traj2.traj -istepwidth 1000 `
        -algorithm kmeans -clustercenters 50 -metric euclidean -randomseed 1 -o discretized/clusterCenters.dat -timecolumn

    '4.1.2 Slow coordinates'
    & "$PSScriptRoot/New-DistanceData.ps1" -Folder .
    mm_tica --trajectories dist1.dat dist2.dat --lagtime 500 --mean mean.dat --ticaweights tica.dat --timescales tica_values.dat
    mm_project --trajectories dist1.dat dist2.dat --mean mean.dat --weights tica.dat --outdir ics --keepnp 5
    mm_acf --trajectories dist1.dat dist2.dat --acf dist_acf.dat --maxlag 1000
    mm_acf --trajectories ics/dist1.dat ics/dist2.dat --acf ic_acf.dat --maxlag 1000
    mm_tica --trajectories dist1.dat dist2.dat --mean mean.dat --pcaweights pca.dat --covariances pca_values.dat

    '4.2 Assignment and connectivity'
    mm_assign -i modeltrajectories/traj*.traj -ic discretized/clusterCenters.dat -metric euclidean -timecolumn -o ./discretized/
    mm_connectivity -i discretized/traj1.disctraj discretized/traj2.disctraj -o

    '4.3 Implied timescales'
    mm_timescales -i discretized/traj#.disctraj -sampling slidingwindow -timestep 0.1 -lagtimes 1 2 3 5 10 20 50 100 200 500 1000 -neig 3 -o ./its/result.its

    '4.4 Transition matrix'
    mm_estimate -i discretized/traj#.disctraj -lagtime 800 -sampling slidingwindow -outputtransitionmatrix $matrix

    '5. Metastable sets'
    mm_pcca -inputtransitionmatrix $matrix -nclusters 3 -ofuzzy pcca/fuzzy.ms -ocrisp pcca/crisp.ms -osets pcca/sets.ascii
    ($sets = Get-Content pcca/sets.ascii)

    '6. Chapman-Kolmogorov test'
    mm_chapman -i discretized/traj#.disctraj -inputtransitionmatrix $matrix -dtTraj 0.1 -dtT 80.0 -sets pcca/sets.ascii -kmax 10 -o chapman/result

    '7.1 Transition paths'
    Set-Content tpt/setA.ascii $sets[2]
    Set-Content tpt/setB.ascii $sets[1]
    mm_tpt -inputtransitionmatrix $matrix -seta tpt/setA.ascii -setb tpt/setB.ascii `
        -oforwardcommittor tpt/forwardcommittor.ascii -obackwardcommittor tpt/backwardcommittor.ascii -onetflux tpt/netflux.ascii `
        -coarsegrain pcca/sets.ascii -ocoarseforwardcommittor tpt/coarsedforwardcommittor.ascii `
        -ocoarsebackwardcommittor tpt/coarsedbackwardcommittor.ascii -ocoarseflux tpt/coarsedflux.ascii -ocoarsenetflux tpt/coarsednetflux.ascii |
        Tee-Object tpt/rate.txt

    '7.2 Observables'
    $centers = (Import-Matrix discretized/clusterCenters.dat).ToArray()
    $centers.ForEach({ [int] ($_[1] -gt 15) }) | Export-Matrix observe/obs1.ascii
    $centers.ForEach({ [int] ($_[0] -gt 15) }) | Export-Matrix observe/obs2.ascii
    mm_observables -i $matrix -autocorrelation observe/obs1.ascii -relax "1 2 5 10 50" | Tee-Object observe/auto.txt
    mm_observables -i $matrix -crosscorrelation observe/obs1.ascii observe/obs2.ascii -relax "1 2 5 10 50" | Tee-Object observe/cross.txt

    '8. Several temperatures'
    mm_remdGeneration -o tram_test -lowT 1 -highT 5 -nT 4 -steps 100 -exchanges 1000 -randomseed 1
    Set-Location tram_test
    mm_tram -i *.distrj -ie *.ascii -discontinuityInterval 100 -kt kt.dat -nstates 2 -o results.dat
    Get-Content results.dat
}
finally { Pop-Location }

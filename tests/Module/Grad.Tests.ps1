BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $frames = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb"
    $torsions = $frames | Get-Feature -BackboneTorsion
    $clusters = $torsions | Invoke-KMeans -ClusterCount 10 -Seed 1
    $coarse = $clusters | New-MarkovModel -Lag 8ps | Invoke-Pcca -SetCount 3 3>$null
    $refined = $coarse | Invoke-Grad -Seed 1
}

Describe 'Invoke-Grad' {
    It 'refines sets on the raw torsions of alanine dipeptide' {
        $refined | Should -BeOfType EmmaPS.MetastableSets
        $refined.ColumnNames | Should -Be $torsions[0].ColumnNames
        $refined.Method, $refined.Seed, $refined.Converged | Should -Be Grad, 1, $true
        $history = $refined | Get-GradHistory
        $history[-1].Metastability | Should -BeGreaterThan $history[0].Metastability
        $recounted = $refined.DiscreteTrajectories | New-MarkovModel -Lag 8ps -Estimator Symmetrized | Get-ImpliedTimescale -Count 1
        Assert-Close $history[-1].Timescale $recounted.Timescale 1e-6
        $history[-1].TimeUnit | Should -Be ps
    }

    It 'gives sets that the queries take' {
        Assert-Close ($refined | Get-MetastableSet | Measure-Object Population -Sum).Sum 1
        ($refined | Get-SetMembership | Where-Object IsAssigned).State | Should -Be $refined.Model.States
        Assert-Close ($refined | Get-ReactiveFlux -FromSet 0 -ToSet 2 | Get-ReactivePathway -Fraction 1 | Measure-Object Share -Sum).Sum 1 1e-6
        $refined | Test-ChapmanKolmogorov -Step 2 | ForEach-Object Set | Should -Be 0, 1, 2
        $refined.DiscreteTrajectories.FrameCount | Should -Be $frames.FrameCount
        ($refined | Invoke-Grad -Seed 2 | Get-GradHistory)[0].Metastability | Should -Be $refined.Metastability
    }

    It 'keeps the lattice over the whole circle, with its empty cells' {
        $cells = $refined | Get-GradLattice
        $surface = $torsions | Get-FreeEnergySurface -BinCount 100
        Assert-Close $cells[0].X (-0.99 * [Math]::PI)
        "$($cells.FrameCount)" | Should -Be "$($surface.FrameCount)"
        "$($cells.FreeEnergy)" | Should -Be "$($surface.FreeEnergy)"
        $cells.RefinedSet | Sort-Object -Unique | Should -Be 0, 1, 2
    }

    It 'takes the frames of states that have no link to any' {
        $bare = $clusters.DiscreteTrajectories | ForEach-Object { New-DiscreteTrajectory -State $_.ToArray() -TimeStep 4ps } |
            New-MarkovModel -Lag 8ps | Invoke-Pcca -SetCount 3 3>$null
        Assert-Error { $bare | Invoke-Grad } NoTrajectories '*-Trajectory*'
        Assert-Error { $bare | Invoke-Grad -Trajectory $torsions[0] } LengthMismatch
        ($bare | Invoke-Grad -Trajectory $torsions -Seed 1).Metastability | Should -Be $refined.Metastability
    }

    It 'estimates the new model as the old one was' {
        $model = ($clusters | New-MarkovModel -Lag 8ps -Estimator NonReversible -Prior 0.01 -SampleCount 5 -Seed 3 |
                Invoke-Pcca -SetCount 2 3>$null | Invoke-Grad -Seed 1 3>$null).Model
        $model.Estimator, $model.Lag, $model.Counts.Prior, $model.SampleCount, $model.Seed | Should -Be 'NonReversible', 2, 0.01, 5, 3
    }

    It 'warns that given populations do not carry over' {
        $given = $clusters | New-MarkovModel -Lag 8ps -StationaryDistribution (, 0.1 * 10) | Invoke-Pcca -SetCount 2 3>$null
        Get-Warning { $given | Invoke-Grad -Seed 1 } | Should -BeLike '*-StationaryDistribution*'
        Get-Warning { $coarse | Invoke-Grad -Seed 1 } | Should -BeNullOrEmpty
    }

    It 'names what is wrong with its input' {
        $name = $torsions[0].ColumnNames[0]
        Assert-Error { $coarse.Model | Invoke-Grad } WrongInput '*Invoke-Pcca*'
        Assert-Error { $coarse | Get-GradHistory } WrongInput '*Invoke-Grad*'
        Assert-Error { New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) | Invoke-Pcca -SetCount 2 | Invoke-Grad } NoTrajectories
        Assert-Error { $coarse | Invoke-Grad -Column $name, nothing } ColumnNotFound '*nothing*'
        Assert-Error { $coarse | Invoke-Grad -Column $name, 1 } ColumnMismatch '*two different columns*'
        Assert-Error { $coarse | Invoke-Grad -SmoothingWindow 10 } InvalidWindow '*odd*'
        Assert-Error { $coarse | Invoke-Grad -Padding 0.1, 0 } InvalidNumber '*-Padding*'
        Assert-Error { $coarse | Invoke-Grad -Period 0 -Minimum 10 -Maximum 11 } InvalidRange
        $line = New-Trajectory -Frame 0, 0, 0, 1, 1, 1, 0, 0 | Invoke-KMeans -ClusterCount 2 | New-MarkovModel -Lag 1 | Invoke-Pcca -SetCount 2
        Assert-Error { $line | Invoke-Grad } ColumnMismatch '*two different columns*'
    }
}

Describe 'examples/Grad.ps1' {
    It 'finds the basins better with GRAD than with the 10 centroids alone' {
        $size = @{ Potential = 'Symmetric3'; Seed = 1, 2; StepCount = 200000; ManyClusters = 100; ScoreBinCount = 80 }
        $before, $after, $many = & "$ProjectRoot/examples/Grad.ps1" @size -Summary 3>$null
        $after.Method, $many.Method | Should -Be '10 centroids + GRAD', '100 centroids'
        $after.BorderError | Should -BeLessThan $before.BorderError
        $after.BorderError | Should -BeLessThan $many.BorderError
        $after.Timescale | Should -BeGreaterThan $before.Timescale
    }
}

BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Invoke-MarkovChain' {
    BeforeAll {
        $matrix = (0.7, 0.2, 0.1, 0), (0.05, 0.9, 0.01, 0.04), (0, 0, 0, 1), (0.25, 0.25, 0.25, 0.25)
        $model = New-MarkovModel -TransitionMatrix $matrix -Lag 5 -TimeStep 0.2ns
    }

    It 'follows the transition probabilities, and never takes a forbidden step' {
        $found = ($model | Invoke-MarkovChain -StepCount 2000000 -Seed 1 | New-MarkovModel -Estimator NonReversible).ToArray()
        0..3 | ForEach-Object { Assert-Close $found[$_] $matrix[$_] 0.003 }
        $found[0][3] | Should -Be 0
    }

    It 'draws starts from the stationary distribution' {
        $starts = ($model | Invoke-MarkovChain -StepCount 1 -TrajectoryCount 4000 -Seed 1).ToArray()
        Assert-Close ($starts | Group-Object).ForEach({ $_.Count / 4000 }) ($model | Get-StationaryDistribution).Probability 0.025
    }

    It 'takes one lag per step' {
        $trajectory = $model | Invoke-MarkovChain -StepCount 10 -Stride 3
        $trajectory.FrameCount, $trajectory.TimeStep, $trajectory.TimeUnit | Should -Be 4, 3, 'ns'
    }

    It 'keeps labels, and uses the starts in turn' {
        $sparse = New-DiscreteTrajectory 0, 2, 2, 2, 5, 5, 5, 2, 9 | New-MarkovModel -WarningAction Ignore
        ($sparse | Invoke-MarkovChain -StepCount 9 -Start 5, 2 -TrajectoryCount 3).ForEach({ $_.ToArray()[0] }) | Should -Be 5, 2, 5
        Assert-Error { $sparse | Invoke-MarkovChain -StepCount 9 -Start 0 } StateNotConnected
        Assert-Error { $sparse | Invoke-MarkovChain -StepCount 9 -Start 5, 2 -TrajectoryCount 1 } ConflictingParameters
    }

    It 'records a seed that repeats the run' {
        $first = $model | Invoke-MarkovChain -StepCount 100
        ($model | Invoke-MarkovChain -StepCount 100 -Seed $first.Seed).ToArray() | Should -Be $first.ToArray()
    }
}

Describe 'Invoke-BrownianDynamics' {
    It 'runs one trajectory per start' {
        $runs = Invoke-BrownianDynamics -StepCount 10 -Start (0, 1), (10, 11) -Seed 3
        $runs.Name | Should -Be 'traj1', 'traj2'
        $runs[1].GetFrame(0) | Should -Be 10, 11
        $runs[1].FrameCount, $runs[1].TimeStep, $runs[1].Seed | Should -Be 10, 0.1, 3
    }

    It 'has the timescales of the diffusion equation, solved on a grid' {
        $rows = Invoke-BrownianDynamics -StepCount 10000000 -Start (0, 0), (10, 10) -Stride 100 -Seed 1 |
            Invoke-KMeans -ClusterCount 50 -Stride 10 -Seed 1 | New-MarkovModel -Lag 10 | Get-ImpliedTimescale -Count 2
        Assert-Close (($rows[0].Timescale / 111), ($rows[1].Timescale / 88)) (1, 1) 0.1
    }

    It 'slides down the gradient without noise' {
        Assert-Close (Invoke-BrownianDynamics 1, 0, 0, 1, 1 -Start 1, 0 -Noise 0 -StepCount 2).GetFrame(1) ((1 - 0.1 * [Math]::Exp(-0.5)), 0) 1e-7
    }

    It 'takes wells as rows and as hashtables' {
        $table = @{ depth = 2; X = 1; Y = 3; SigmaX = 4; SigmaY = 5; Rotation = 0.5 }
        $wells = (New-GaussianPotential $table, (2, 1, 3, 4, 5, 0.5)).Wells
        $wells[0] | Should -Be $wells[1]
        (New-GaussianPotential $table).Wells | Should -Be $wells[0]
    }

    It 'reads wells from a file, and names a faulty line' {
        Set-Content "$TestDrive/wells.txt" '# I x y sx sy', '2 15 15 20 15', '1.2 9 9 5 4 0.5'
        (New-GaussianPotential "$TestDrive/wells.txt").Wells | Should -Be (New-GaussianPotential (2, 15, 15, 20, 15), (1.2, 9, 9, 5, 4, 0.5)).Wells
        (New-GaussianPotential (Resolve-Path "$TestDrive/wells.txt")).Wells.Depth | Should -Be 2, 1.2
        Add-Content "$TestDrive/wells.txt" '1 2 3'
        Assert-Error { Invoke-BrownianDynamics "$TestDrive/wells.txt" -StepCount 2 } InvalidWell 'Line 4*'
    }

    It 'names a faulty well or start' {
        Assert-Error { New-GaussianPotential (1, 0, 0, 1, 1), (1, 0, 0, 1) } InvalidWell 'Well 2*4 numbers*'
        Assert-Error { New-GaussianPotential 1, 0, 0, 0, 1 } InvalidWell '*above zero*'
        Assert-Error { New-GaussianPotential @{ Depth = 1; X = 0; Y = 0; SigmaX = 1; Sigma = 1 } } InvalidWell "*'Sigma'*"
        Assert-Error { Invoke-BrownianDynamics -StepCount 2 -Start 1, 2, 3 } InvalidStart
    }
}

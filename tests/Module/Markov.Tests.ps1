BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $twoStates = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) -Lag 5 -TimeStep 0.2ns
    $clusters = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb" | Get-Feature -BackboneTorsion -CosSin |
        Invoke-Tica -Lag 8ps | Invoke-KMeans -ClusterCount 100 -Seed 1
    $sets = $clusters | New-CountMatrix -Lag 8ps | New-MarkovModel | Invoke-Pcca -SetCount 3
}

Describe 'The main job on alanine dipeptide' {
    It 'gives the timescales of deeptime' {
        $rows = $sets | Get-ImpliedTimescale -Count 2
        Assert-Close $rows.Timescale[0] 70.07 1
        Assert-Close $rows.Timescale[1] 7.13 0.2
        $rows.TimeUnit | Should -Be ps, ps
        $rows.Process | Should -Be 2, 3
    }

    It 'writes pathways between sets to CSV' {
        $sets | Get-ReactiveFlux -FromSet 0 -ToSet 2 | Get-ReactivePathway | Export-Csv "$TestDrive/pathways.csv"
        $rows = Import-Csv "$TestDrive/pathways.csv"
        $rows.States | Should -Be '0 2', '0 1 2'
        Assert-Close ($rows.Share | Measure-Object -Sum).Sum 1
    }

    It 'has the same total flux between states as between sets' {
        $byState = $sets | Get-ReactiveFlux -FromSet 0 -ToSet 2 -ByState
        $byState.TotalFlux | Should -Be ($sets | Get-ReactiveFlux -From $sets.Sets[0].States -To $sets.Sets[2].States).TotalFlux
        $byState.TotalFlux | Should -Be ($sets | Get-ReactiveFlux -FromSet 0 -ToSet 2).TotalFlux
        ($byState | Get-Committor).State | Should -Be $sets.Model.States
    }

    It 'links the sets to their frames and files' {
        $sets.DiscreteTrajectories.FrameCount | Should -Be 6001, 6001, 6001, 6001
        $sets.DiscreteTrajectories[3].Source.Path | Should -BeLike '*run4.xtc'
    }

    It 'passes the Chapman-Kolmogorov test, on chosen sets too' {
        $sets | Test-ChapmanKolmogorov -Quiet | Should -BeTrue
        $sets | Test-ChapmanKolmogorov -Set 2 -Step 1, 3 | ForEach-Object Set | Should -Be 2, 2
        ($sets.Model | Test-ChapmanKolmogorov -Set $sets.Sets[2].States -Step 3).Predicted | Should -Be ($sets | Test-ChapmanKolmogorov -Set 2 -Step 3).Predicted
    }

    It 'gives passage times between all sets' {
        ($sets | Get-MeanFirstPassageTime | ForEach-Object { "$($_.From)>$($_.To)" }) | Should -Be '0>1', '0>2', '1>0', '1>2', '2>0', '2>1'
        ($sets | Get-MeanFirstPassageTime -ToSet 2).Time[0] | Should -Be ($sets | Get-MeanFirstPassageTime -FromSet 0 -ToSet 2).Time
    }

    It 'gives the same rows per lag as one model each, on any number of threads' {
        $rows = $clusters | Get-ImpliedTimescale -Lag 1, 8ps -Count 1 -ThrottleLimit 1
        $rows.Lag | Should -Be 1, 2
        $rows[1].Timescale | Should -Be ($sets | Get-ImpliedTimescale -Count 1).Timescale
    }

    It 'converts to JSON' {
        ($sets | Get-MetastableSet | ConvertTo-Json | ConvertFrom-Json)[2].States | Should -Be $sets.Sets[2].States
    }
}

Describe 'A model from a matrix' {
    It 'reports physical times' {
        Assert-Close ($twoStates | Get-ImpliedTimescale).Timescale 2.8037 1e-4
        Assert-Close ($twoStates | Get-MeanFirstPassageTime -From 1 -To 0).Time 5
        Assert-Close ($twoStates | Get-Transition).Rate[1, 2] 0.1, 0.2
        ($twoStates | Get-ReactiveFlux -From 0 -To 1).TimeUnit | Should -Be ns
    }

    It 'gives free energies in kT or kJ/mol' {
        Assert-Close ($twoStates | Get-StationaryDistribution -State 1).FreeEnergy ([Math]::Log(3))
        Assert-Close ($twoStates | Get-StationaryDistribution -State 1 -Temperature 300).FreeEnergy 2.7403 1e-4
    }

    It 'gives normalized eigenvectors' {
        $rows = $twoStates | Get-Eigenvector -Process 2
        Assert-Close $rows.Right (-[Math]::Sqrt(0.5)), ([Math]::Sqrt(2))
        Assert-Close ($twoStates | Get-Eigenvector -Count 1).Left (2 / 3), (1 / 3)
    }

    It 'takes labels, and data to test against' {
        $model = New-MarkovModel -TransitionMatrix (0.5, 0.5), (0.25, 0.75) -StateLabel 9, 4
        Assert-Close ($model | Get-MeanFirstPassageTime -From 9 -To 4).Time 2
        Assert-Error { $model | Test-ChapmanKolmogorov } NoTrajectories
        ($model | Test-ChapmanKolmogorov -Step 1 -DiscreteTrajectory (New-DiscreteTrajectory 9, 9, 4, 4, 4, 4, 9)).Estimated | Should -Be 0.75, 0.5
    }

    It 'says that it has no trajectories' {
        Assert-Error { $twoStates | Get-ImpliedTimescale -Lag 1, 2 } NoTrajectories
    }
}

Describe 'Counting' {
    It 'adds count matrices that are piped together' {
        $parts = $clusters.DiscreteTrajectories | ForEach-Object { $_ | New-CountMatrix -Lag 2 }
        ($parts | New-CountMatrix | Get-Transition) | Should -Be ($clusters | New-CountMatrix -Lag 2 | Get-Transition)
        ($parts | New-MarkovModel).ToArray()[5] | Should -Be $sets.Model.ToArray()[5]
    }

    It 'refuses a second lag for a count matrix' {
        Assert-Error { $sets.Model.Counts | New-MarkovModel -Lag 3 } ConflictingParameters
    }

    It 'takes a stationary distribution by label' {
        $model = New-DiscreteTrajectory 3, 3, 8, 8, 3, 8 | New-MarkovModel -StationaryDistribution @{ 3 = 0.9; 8 = 0.1 }
        Assert-Close ($model | Get-StationaryDistribution).Probability 0.9, 0.1
    }
}

Describe 'Bad input' {
    It 'stops at an object of the wrong kind' {
        Assert-Error { $clusters, 'text' | New-CountMatrix } WrongInput '*discrete trajectories*String*'
        Assert-Error { $clusters | Get-ImpliedTimescale } WrongInput '*-Lag*'
        Assert-Error { $twoStates | Get-ReactiveFlux -FromSet 0 -ToSet 1 } WrongInput '*Invoke-Pcca*'
    }

    It 'does not pass over -Ensemble where there are no ensembles' {
        Assert-Error { $clusters | Get-ImpliedTimescale -Lag 1 -Ensemble 1 } ConflictingParameters '*Invoke-Tram*'
        Assert-Error { $sets.Model.Counts | Get-Transition -Ensemble 1 } ConflictingParameters '*Invoke-Tram*'
        Assert-Error { $sets.Model.Counts | Get-SamplingTarget -Ensemble 1 } ConflictingParameters '*Invoke-Tram*'
        Assert-Error { $twoStates | Get-ReactiveFlux -From 0 -To 1 -Ensemble 1 } ConflictingParameters '*Invoke-Tram*'
    }

    It 'says that a temperature of <_> is none' -ForEach 0, ([double]::NaN), ([double]::PositiveInfinity) {
        $kelvin = $_
        { $twoStates | Get-StationaryDistribution -Temperature $kelvin } | Should -Throw '*finite number above 0*'
    }

    It 'stops when nothing comes in' {
        Assert-Error { @() | New-MarkovModel } NoInput
    }

    It 'names a set or lag that does not fit' {
        Assert-Error { $sets | Get-ReactiveFlux -FromSet 0 -ToSet 3 } SetNotFound '*0 to 2*'
        Assert-Error { $clusters | New-CountMatrix -Lag 10ps } LagNotWholeFrames '*8ps or 12ps*'
    }

    It 'neither rounds a state nor takes microseconds for frames' {
        { $twoStates | Get-MeanFirstPassageTime -From 0.4 -To 1 } | Should -Throw '*0.4*'
        { $clusters | Get-ImpliedTimescale -Lag 1, 1.5us } | Should -Throw '*quotes*'
    }

    It 'refuses a step that is a fraction, and a list of none' {
        { $sets | Test-ChapmanKolmogorov -Step 2.5 } | Should -Throw '*whole number*not 2.5*'
        Assert-Error { $sets | Test-ChapmanKolmogorov -Step @() } ParameterArgumentValidationError
    }
}

Describe 'A Bayesian model' {
    BeforeAll { $bayesian = $clusters | New-MarkovModel -Lag 8ps -SampleCount 40 -Seed 1 | Invoke-Pcca -SetCount 3 }

    It 'brackets <Property> of <Query>' -ForEach @(
        @{ Property = 'Timescale'; Query = { $bayesian | Get-ImpliedTimescale -Count 1 } }
        @{ Property = 'Probability'; Query = { $bayesian | Get-StationaryDistribution -State 1 } }
        @{ Property = 'FreeEnergy'; Prefix = 'FreeEnergy'; Query = { $bayesian | Get-StationaryDistribution -State 1 } }
        @{ Property = 'Probability'; Query = { $bayesian | Get-Transition | Sort-Object TransitionCount -Bottom 1 } }
        @{ Property = 'Time'; Query = { $bayesian | Get-MeanFirstPassageTime -FromSet 0 -ToSet 2 } }
        @{ Property = 'Population'; Query = { ($bayesian | Get-MetastableSet)[2] } }
        @{ Property = 'Lifetime'; Prefix = 'Lifetime'; Query = { ($bayesian | Get-MetastableSet)[2] } }
        @{ Property = 'Rate'; Query = { $bayesian | Get-ReactiveFlux -FromSet 0 -ToSet 2 } }
        @{ Property = 'TotalFlux'; Prefix = 'TotalFlux'; Query = { $bayesian | Get-ReactiveFlux -FromSet 0 -ToSet 2 } }
        @{ Property = 'NetFlux'; Query = { ($bayesian | Get-ReactiveFlux -FromSet 0 -ToSet 2 | Get-Transition)[0] } }
        @{ Property = 'Forward'; Query = { ($bayesian | Get-ReactiveFlux -FromSet 0 -ToSet 2 | Get-Committor)[1] } }
        @{ Property = 'Predicted'; Query = { $bayesian | Test-ChapmanKolmogorov -Set 2 -Step 4 } }
    ) {
        $row = & $Query
        $row."$($_.Prefix)Lower" | Should -BeGreaterThan 0
        $row."$($_.Prefix)Lower" | Should -BeLessThan $row.$Property
        $row."$($_.Prefix)Upper" | Should -BeGreaterThan $row.$Property
    }

    It 'narrows with the confidence level, and leaves a plain model without bars' {
        ($bayesian | Get-ImpliedTimescale -Count 1 -Confidence 0.5).Upper | Should -BeLessThan ($bayesian | Get-ImpliedTimescale -Count 1).Upper
        ($sets | Get-ImpliedTimescale -Count 1).Upper | Should -BeNullOrEmpty
        { $bayesian | Get-ImpliedTimescale -Confidence 95 } | Should -Throw '*0.95*'
    }

    It 'is what Get-ImpliedTimescale makes per lag' {
        $clusters | Get-ImpliedTimescale -Lag 8ps -Count 1 -SampleCount 40 -Seed 1 |
            Should -Be ($bayesian.Model | Get-ImpliedTimescale -Count 1)
    }
}

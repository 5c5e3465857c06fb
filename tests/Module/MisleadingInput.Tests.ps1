BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $chain = New-MarkovModel -TransitionMatrix (0.8, 0.2, 0, 0), (0.2, 0.78, 0.02, 0), (0, 0.03, 0.67, 0.3), (0, 0, 0.3, 0.7)
    $states = $chain | Invoke-MarkovChain -StepCount 20000 -Seed 1
    $sets = $states | New-MarkovModel | Invoke-Pcca -SetCount 2
    $analysis = $states | Invoke-MarkovAnalysis -Lag 1 -SetCount 2 -SampleCount 0 -Seed 1 3>$null
    $ensembles = Invoke-ReplicaExchange -ReplicaCount 2 -StateCount 4 -ExchangeInterval 50 -ExchangeCount 200 -Barrier 1 -Seed 1
}

Describe '<_> with labels that could be set numbers' -ForEach 'Get-MeanFirstPassageTime', 'Get-ReactiveFlux' {
    BeforeAll { $command = $_ }

    It 'warns that they are states, and answers for the states' {
        foreach ($source in $sets, $analysis) {
            Get-Warning { $source | & $command -From 0 -To 1 } | Should -BeLike '*are states*-FromSet 0 -ToSet 1*.Model*'
        }
        $sets | & $command -From 0 -To 1 3>$null | Out-String | Should -Be ($sets.Model | & $command -From 0 -To 1 | Out-String)
    }

    It 'is silent where sets cannot be meant, or are the states' {
        Get-Warning {
            $sets.Model | & $command -From 0 -To 1
            $sets | & $command -From 0 -To 2
            $sets | & $command -From 0, 1 -To 3
            $sets | & $command -FromSet 0 -ToSet 1
            $states | New-HiddenMarkovModel -StateCount 2 3>$null | & $command -From 0 -To 1
        } | Should -BeNullOrEmpty
    }
}

Describe '<_> with a start that could be a set number' -ForEach 'Get-RelaxationCurve', 'Get-Fingerprint' {
    It 'warns that it is a state' {
        $command = $_
        Get-Warning { $sets | & $command -Observable 1, 2, 3, 4 -From 1 } | Should -BeLike '*is a state*-FromSet 1*.Model*'
        Get-Warning { $sets | & $command -Observable 1, 2, 3, 4 -From 2 } | Should -BeNullOrEmpty
    }
}

Describe 'Estimating again from metastable sets' {
    It 'warns in <Name>' -ForEach @(
        @{ Name = 'Get-ImpliedTimescale'; Estimate = { $args[0] | Get-ImpliedTimescale -Lag 1, 2 } }
        @{ Name = 'New-MarkovModel'; Estimate = { $args[0] | New-MarkovModel -Lag 2 } }
        @{ Name = 'New-HiddenMarkovModel'; Estimate = { $args[0] | New-HiddenMarkovModel -StateCount 2 -MaximumIteration 2 } }
        @{ Name = 'Invoke-MarkovAnalysis'; Estimate = { $args[0] | Invoke-MarkovAnalysis -Lag 1 -SampleCount 0 -Seed 1 } }
        @{ Name = 'Invoke-Bootstrap'; Estimate = { $args[0] | Invoke-Bootstrap -SampleCount 3 -Seed 1 { $_ | New-MarkovModel | Get-ImpliedTimescale } } }
    ) {
        @(Get-Warning { & $Estimate $sets }) -like '*between the 2 sets*.Model*.DiscreteTrajectories*' | Should -HaveCount 1
        foreach ($source in $sets.Model, $sets.DiscreteTrajectories, $analysis) {
            @(Get-Warning { & $Estimate $source }) -like '*between the 2 sets*' | Should -BeNullOrEmpty
        }
    }

    It 'still counts between the sets' {
        ($sets | Get-ImpliedTimescale -Lag 2 3>$null).Timescale | Should -Be ($sets.DiscreteTrajectories | Get-ImpliedTimescale -Lag 2).Timescale
    }

    It 'is silent for the model of the sets, their counts and their score' {
        Get-Warning { $sets | Get-ImpliedTimescale; $sets | New-CountMatrix } | Should -BeNullOrEmpty
        $sets | Measure-VampScore -Lag 1 -ProcessCount 1 -WarningAction Stop | Out-String | Should -BeLike '*2 sets*'
    }
}

Describe 'Ensembles that differ' {
    It 'are not pooled by <_>' -ForEach @(
        { $ensembles | New-MarkovModel -Lag 1 }
        { $ensembles | New-CountMatrix }
        { $ensembles | Get-ConnectedSet }
        { $ensembles | Get-ImpliedTimescale -Lag 1, 2 }
        { $ensembles | New-HiddenMarkovModel -StateCount 2 }
        { $ensembles | Invoke-MarkovAnalysis }
        { @{ all = $ensembles } | Measure-VampScore -Lag 1 }
        { $ensembles[1] | New-MarkovModel 3>$null | Test-ChapmanKolmogorov -DiscreteTrajectory $ensembles }
        { $ensembles.DiscreteTrajectories | New-MarkovModel }
        { $ensembles | Invoke-Coring -ResidenceTime 2 | New-MarkovModel }
        { $ensembles | ForEach-Object { $_ | New-CountMatrix } | New-MarkovModel }
    ) {
        Assert-Error $_ EnsembleMismatch '*Invoke-Tram*one ensemble*'
    }

    It 'include umbrella windows, and one window at two temperatures' {
        $run = New-DiscreteTrajectory 0, 1, 1, 0
        function Get-Window([double] $Center, [double] $KT) { $run | New-Ensemble -Coordinate 0, 1, 1, 0 -Center $Center -ForceConstant 1 -KT $KT }
        Assert-Error { (Get-Window 0 1), (Get-Window 1 1) | New-CountMatrix } EnsembleMismatch
        Assert-Error { (Get-Window 0 1), (Get-Window 0 2) | New-CountMatrix } EnsembleMismatch
        ((Get-Window 0 1), (Get-Window 0 1) | New-CountMatrix).TotalCount | Should -Be 6
        Assert-Error { (Get-Window 0 1 | Invoke-Tram).Ensembles | New-CountMatrix } NoTrajectories '*not simulated*Invoke-Tram*'
    }

    It 'give a joint histogram only with a warning' {
        $run = New-Trajectory 0, 1, 1, 0 | Invoke-KMeans -ClusterCount 2 -Seed 1
        $windows = 0, 1 | ForEach-Object { $run | New-Ensemble -Coordinate 0, 1, 1, 0 -Center $_ -ForceConstant 1 -KT 1 }
        Get-Warning { $windows | Get-FreeEnergySurface -BinCount 2 } | Should -BeLike '*joint histogram*Invoke-Tram*'
        Get-Warning { $windows[0] | Get-FreeEnergySurface -BinCount 2 } | Should -BeNullOrEmpty
    }

    It 'can be taken one at a time' {
        ($ensembles[0] | New-CountMatrix).TotalCount | Should -Be ($ensembles[0].FrameCount - $ensembles[0].SegmentCount)
        $ensembles | Measure-VampScore -Lag 1 -ProcessCount 1 | Should -HaveCount 2
    }

    It 'are led to Invoke-Tram by -Ensemble, and to a scan of its lag' {
        Assert-Error { $ensembles | Get-ImpliedTimescale -Lag 1 -Ensemble 0 } ConflictingParameters '*keep -Ensemble*Invoke-Tram*'
        Assert-Error { $ensembles | Invoke-Tram | Get-ImpliedTimescale -Lag 1, 2 -Ensemble 0 } WrongInput '*Invoke-Tram at each lag*'
    }
}

Describe 'Invoke-Bootstrap' {
    It 'warns of a script block that ignores the resample' {
        Get-Warning { $states | Invoke-Bootstrap -SampleCount 3 { $states | New-MarkovModel | Get-ImpliedTimescale } } | Should -BeLike '*same values*$_*'
    }

    It 'is silent if any row varies' {
        Get-Warning { $states | Invoke-Bootstrap -SampleCount 3 -Seed 1 { @{ fixed = 1; slowest = ($_ | New-MarkovModel | Get-ImpliedTimescale)[0].Timescale } } } |
            Should -BeNullOrEmpty
    }

    It 'refuses ensembles before it runs the script block' {
        foreach ($source in $ensembles, $ensembles[0], ($ensembles | Invoke-Tram)) {
            Assert-Error { $source | Invoke-Bootstrap { throw 'ran' } } WrongInput 'Ensembles cannot be resampled*'
        }
        ($ensembles[0].DiscreteTrajectories | Invoke-Bootstrap -SampleCount 5 -Seed 1 { ($_ | New-CountMatrix).ToArray()[0][0] }).StandardError | Should -BeGreaterThan 0
    }
}

Describe 'New-HiddenMarkovModel' {
    It 'says in words that a hidden state is never left' {
        $oneWay = New-DiscreteTrajectory (@(0, 1, 1, 0) * 50 + 2 + @(0, 1, 1, 0) * 50 + @(2, 3, 3, 2) * 50)
        Get-Warning { $oneWay | New-HiddenMarkovModel -StateCount 2 -Estimator NonReversible } | Should -BeLike 'Hidden state 0 is never left, so*'
    }
}

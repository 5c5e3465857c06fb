BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $two = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) -Lag 5 -TimeStep 0.2ns

    # States 2 and 5, equally likely, with an eigenvalue of 1/3.
    $labels = New-DiscreteTrajectory 0, 2, 2, 2, 5, 5, 5, 2, 9
    $sparse = $labels | New-MarkovModel -WarningAction Ignore
    $perFrame = 100, 1, 2, 3, 10, 20, 30, 2, 100
    $frames = New-Trajectory $perFrame.ForEach({ , ($_, -$_) }) -ColumnName up, down
}

Describe 'An observable' {
    It 'is a list by state, a hashtable by label, or data by frame' {
        foreach ($observable in (2, 20), @{ 5 = 20; 2 = 2; 9 = 7 }, $perFrame, (New-Trajectory $perFrame)) {
            Assert-Close ($sparse | Get-Expectation -Observable $observable).Value 11
        }
    }

    It 'takes the columns of a trajectory' {
        $rows = $sparse | Get-Expectation -Observable $frames
        $rows.Column | Should -Be 'up', 'down'
        Assert-Close $rows.Value (11, -11)
        Assert-Close ($sparse | Get-CorrelationFunction -Observable $frames -Column up -SecondColumn down -Step 1).Value (-121 - 81 / 3)
        Assert-Error { $sparse | Get-Fingerprint -Observable $frames } SeveralColumns '*up, down*-Column*'
    }

    It 'takes the states of the frames for a model from a matrix' {
        Assert-Close ($two | Get-Expectation -Observable (1, 3), (5, 5, 2) -DiscreteTrajectory (New-DiscreteTrajectory 0, 0), (New-DiscreteTrajectory 1, 1, 0)).Value 3
        Assert-Error { $two | Get-Expectation -Observable (New-Trajectory 1, 2, 3) } NoTrajectories '*-DiscreteTrajectory*'
        Assert-Error { $two | Get-Expectation -Observable 1, 2, 3 -DiscreteTrajectory (New-DiscreteTrajectory 0, 0, 0) } MissingState '*: 1.'
    }

    It 'is refused if it does not fit' {
        Assert-Error { $sparse | Get-Expectation -Observable 1, 2, 3 } LengthMismatch '*3 numbers*2 states*9 frames*'
        Assert-Error { $sparse | Get-Expectation -Observable (New-Trajectory 1, 2, 3) } LengthMismatch '*-Observable*3 frames*'
        Assert-Error { $sparse | Get-Expectation -Observable @{ 2 = 1 } } MissingState '*: 5.'
        Assert-Error { $sparse | Get-Expectation -Observable 1, ([double]::NaN) } InvalidNumber
        Assert-Error { $sparse | Get-CorrelationFunction -Observable 1, 1 -Normalize } ConstantObservable
    }
}

Describe 'Get-RelaxationCurve' {
    It 'takes steps or times' {
        $rows = $two | Get-RelaxationCurve -Observable 1, 4 -From 1 -Time 2ns, 1000ps, 3
        $rows.Step | Should -Be 2, 1, 3
        $rows[0].Time, $rows[0].TimeUnit | Should -Be 2, 'ns'
        Assert-Close $rows.Value (2.98, 3.4, 2.686)
        Assert-Error { $two | Get-RelaxationCurve -Observable 1, 4 -From 1 -Time 0.4ns } InvalidTime '*lag of 1 ns*'
        { $two | Get-RelaxationCurve -Observable 1, 4 -From 1 -Step 2.5 } | Should -Throw '*whole number*not 2.5*'
        { $two | Get-RelaxationCurve -Observable 1, 4 -From 1 -Step 1, -1 } | Should -Throw '*from 0*not -1*'
    }

    It 'runs until the curve has levelled off by default' {
        Assert-Close ($two | Get-RelaxationCurve -Observable 1, 4 -From 1)[0, -1].Value (4, 2) 0.02
    }

    It 'starts from any form of distribution' {
        $other = New-MarkovModel -TransitionMatrix (0.6, 0.4), (0.1, 0.9)
        foreach ($start in (0.2, 0.8), @{ 1 = 0.8; 0 = 0.2 }, $other, ($other | Get-StationaryDistribution)) {
            Assert-Close ($two | Get-RelaxationCurve -Observable 0, 1 -InitialDistribution $start -Step 0).Value 0.8
        }
        Assert-Close ($two | Invoke-Pcca -SetCount 2 | Get-RelaxationCurve -Observable 0, 1 -FromSet 1 -Step 1).Value 0.8
        Assert-Close ($two | Get-Fingerprint -Observable 1, 4 -InitialTemperature 150 -Temperature 300).Amplitude (2, -0.4)
    }

    It 'does not mend a distribution silently' {
        Get-Warning { $two | Get-RelaxationCurve -Observable 0, 1 -InitialDistribution 1, 1 } | Should -BeLike '*sums to 2*'
        Assert-Error { $two | Get-RelaxationCurve -Observable 0, 1 -InitialDistribution 2, -1 } InvalidDistribution
        Assert-Error { $sparse | Get-RelaxationCurve -Observable 0, 1 -InitialDistribution @{ 9 = 1 } } StateNotConnected
    }
}

Describe 'Error bars on observables' {
    BeforeAll { $sampled = New-CountMatrix -Count (90, 10), (10, 40) | New-MarkovModel -SampleCount 500 -Seed 1 }

    It 'are those of the population, the transition and the timescale that they amount to' {
        $population = $sampled | Get-StationaryDistribution -State 1 -Confidence 0.8
        $transition = ($sampled | Get-Transition -Confidence 0.8)[1]
        $timescale = $sampled | Get-ImpliedTimescale -Count 1 -Confidence 0.8
        $common = @{ Observable = 0, 1; Confidence = 0.8 }
        foreach ($end in 'Lower', 'Upper') {
            Assert-Close ($sampled | Get-Expectation @common).$end $population.$end
            Assert-Close ($sampled | Get-CorrelationFunction @common -Step 0 -Method Spectral).$end $population.$end
            Assert-Close ($sampled | Get-RelaxationCurve @common -From 0 -Step 1).$end $transition.$end
            $peaks = $sampled | Get-Fingerprint @common -From 0
            Assert-Close ($peaks[0].$end, $peaks[1]."Timescale$end") ($population.$end, $timescale.$end)
        }
    }
}

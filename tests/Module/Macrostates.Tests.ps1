BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Three pairs of states in a row; the flows are symmetric.
    $row = (900, 90, 0, 0, 0, 0), (90, 500, 4, 0, 0, 0), (0, 4, 400, 60, 0, 0), (0, 0, 60, 300, 2, 0), (0, 0, 0, 2, 200, 50), (0, 0, 0, 0, 50, 100)
    $sets = New-CountMatrix -Count $row | New-MarkovModel | Invoke-Pcca -SetCount 3

    # The sum over all steps of P(in $From at the start, in $To later), less its limit.
    function Get-CorrelationSum($Model, [int[]] $From, [int[]] $To) {
        $matrix, $weights = $Model.ToArray(), ($Model | Get-StationaryDistribution).Probability
        $all = 0..($Model.StateCount - 1)
        $spread = $all.ForEach({ $_ -in $From ? $weights[$_] : 0.0 })
        $limit = ($weights[$From] | Measure-Object -Sum).Sum * ($weights[$To] | Measure-Object -Sum).Sum
        $sum = 0.0
        foreach ($step in 1..400) {
            foreach ($state in $To) { $sum += $spread[$state] }
            $sum -= $limit
            $spread = foreach ($j in $all) { $next = 0.0; foreach ($i in $all) { $next += $spread[$i] * $matrix[$i][$j] }; $next }
        }
        $sum
    }
}

Describe 'Invoke-Pcca -Method Sign' {
    It 'cuts where the eigenvectors change sign' {
        $signs = $sets | Invoke-Pcca -SetCount 3 -Method Sign
        $signs.Sets.ForEach({ "$($_.States)" }) | Should -Be '0 1', '2 3', '4 5'
        $signs.Method | Should -Be SignPcca
        ($signs | Get-SetMembership).Membership | Sort-Object -Unique | Should -Be 0, 1
    }

    It 'refuses to split a complex pair' {
        $cycle = New-MarkovModel -TransitionMatrix (0.8, 0.2, 0), (0, 0.8, 0.2), (0.2, 0, 0.8)
        Assert-Error { $cycle | Invoke-Pcca -SetCount 2 -Method Sign } ComplexPairSplit
        ($cycle | Invoke-Pcca -SetCount 3 -Method Sign).SetCount | Should -Be 3
    }
}

Describe 'New-MacrostateModel' {
    It 'keeps the integrals of the correlation functions between sets of a non-reversible model' {
        $model = New-MarkovModel -TransitionMatrix (0.6, 0.3, 0.06, 0, 0.04), (0.4, 0.5, 0.05, 0.02, 0.03), (0.02, 0.02, 0.5, 0.4, 0.06), (0.05, 0, 0.3, 0.6, 0.05), (0.08, 0.02, 0.03, 0.03, 0.84)
        $lumped = $model | Invoke-Pcca -SetCount 3
        $macro = $lumped | New-MacrostateModel
        $macro.IsReversible | Should -BeFalse
        foreach ($set in 0..2) {
            Assert-Close (Get-CorrelationSum $macro 0 $set) (Get-CorrelationSum $model $lumped.Sets[0].States $lumped.Sets[$set].States)
        }
    }

    It 'keeps rates of 1e-13' {
        $counts = New-CountMatrix -Count (1, 1, 0, 0), (1, 1, 4e-13, 0), (0, 4e-13, 1, 1), (0, 0, 1, 1)
        $macro = $counts | New-MarkovModel -Estimator Symmetrized | Invoke-Pcca -SetCount 2 | New-MacrostateModel
        Assert-Close ($macro.ToArray()[0][1] * 1e13) 1 1e-6
    }

    It 'says so when it sets negative probabilities to 0, and keeps the populations' {
        Get-Warning { $sets | New-MacrostateModel } | Should -BeLike '*2 negative probabilities, down to -7.8E-05 from set 2 to set 0*from 260.95 to*'
        $macro = $sets | New-MacrostateModel 3>$null
        $macro.ToArray()[0][2] | Should -Be 0
        $macro.IsReversible | Should -BeTrue
        Assert-Close ($macro | Get-StationaryDistribution).Probability $sets.Sets.Population

        # The paper's formula, evaluated with NumPy.
        Assert-Close $macro.ToArray()[1] 4.739386842187e-3, 0.9928393652987, 2.421247859112e-3 1e-12
    }

    It 'sums given counts over the sets' {
        $macro = $sets | New-MacrostateModel -Method Recount
        Assert-Close $macro.ToArray()[1] (4 / 826), (820 / 826), (2 / 826)
        Assert-Error { $sets | New-MacrostateModel -Method Recount -Lag 2 } NoTrajectories
        Assert-Error { $sets | New-MacrostateModel -Lag 2 } ConflictingParameters
    }

    It 'warns when a recount drops given populations' {
        $given = $sets.Model.Counts | New-MarkovModel -StationaryDistribution (, 1 * 6) | Invoke-Pcca -SetCount 3
        Get-Warning { $given | New-MacrostateModel -Method Recount } | Should -BeLike '*-StationaryDistribution*'
        Get-Warning { $sets | New-MacrostateModel -Method Recount } | Should -BeNullOrEmpty
    }

    It 'keeps the weights of TRAM in a projection, and warns that a recount does not' {
        $tram = Invoke-ReplicaExchange -StateCount 6 -ExchangeCount 100 -Seed 1 | Invoke-Tram -Lag 10 3>$null
        $lumped = $tram | Invoke-Pcca -SetCount 2 -Ensemble 3
        Get-Warning { $lumped | New-MacrostateModel -Method Recount } | Should -BeLike '*TRAM*'
        $macro = $lumped | New-MacrostateModel
        $macro | Export-Analysis "$TestDrive/macro.emma"
        $expected = ($lumped | Get-FreeEnergySurface -BinCount 20).Probability
        foreach ($model in $macro, (Import-Analysis "$TestDrive/macro.emma")) {
            Assert-Close ($model | Get-FreeEnergySurface -BinCount 20).Probability $expected
        }
    }

    It 'gives rates, transition times and lifetimes' {
        $two = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) -Lag 5 -TimeStep 0.2ns | Invoke-Pcca -SetCount 2
        $macro = $two | New-MacrostateModel
        $steps = $macro | Get-Transition | Where-Object { $_.From -ne $_.To }
        Assert-Close ($steps.Rate + $steps.TransitionTime + ($macro | Get-StationaryDistribution).Lifetime) 0.1, 0.2, 10, 5, 10, 5
        Assert-Error { $two | New-MacrostateModel -Method Recount } NoTrajectories
    }

    It 'has error bars and trajectories by <_>' -ForEach HummerSzabo, Recount {
        $sampled = $sets.Model | Invoke-MarkovChain -StepCount 50000 -Seed 1 | New-MarkovModel -Lag 2 -SampleCount 60 -Seed 1 | Invoke-Pcca -SetCount 3
        $macro = $sampled | New-MacrostateModel -Method $_ 3>$null
        $step = $macro | Get-Transition | Where-Object { $_.From -eq 0 -and $_.To -eq 1 }
        $step.TransitionTimeLower | Should -BeLessThan $step.TransitionTime
        $step.TransitionTimeUpper | Should -BeGreaterThan $step.TransitionTime
        $macro.SampleCount, $macro.Lag | Should -Be 60, 2
        "$($macro.DiscreteTrajectories[0].ToArray())" | Should -Be "$($sampled.DiscreteTrajectories[0].ToArray())"
    }
}

Describe 'Invoke-Coring' {
    It 'turns <States> into <Cored>' -ForEach @(
        @{ States = '0 0 0 1 0 1 1 1 0 1'; Cored = '0 0 0 0 0 1 1 1 1 1'; Options = @{ ResidenceTime = 3 } }
        @{ States = '1 0 0 5 5 1 1'; Cored = '-1 0 0 5 5 1 1'; Options = @{ ResidenceTime = '4ps' } }
        @{ States = '0 0 -1 1 0 0 1 1'; Cored = '0 0 -1 -1 0 0 1 1'; Options = @{ ResidenceTime = 2 } }
        @{ States = '0 1 0 1 1 0'; Cored = '0 0 0 1 1 0'; Options = @{ StateResidenceTime = @{ 1 = '4ps' } } }
        @{ States = '0 0 0 1 1 0 1 1 0 0 0 1 1 1'; Cored = '0 0 0 0 0 0 0 0 0 0 0 1 1 1'; Options = @{ ResidenceTime = 3 } }
        @{ States = '0 0 0 1 1 0 1 1 0 0 0'; Cored = '0 0 0 1 1 1 1 1 0 0 0'; Options = @{ ResidenceTime = 3; Iterative = $true } }
    ) {
        "$((New-DiscreteTrajectory -State (-split $States) -TimeStep 2ps | Invoke-Coring @Options).ToArray())" | Should -Be $Cored
    }

    It 'names lost states and bad times' {
        $states = New-DiscreteTrajectory -State 0, 0, 7, 0, 0 -TimeStep 2ps
        Get-Warning { $states | Invoke-Coring -ResidenceTime 2 } | Should -BeLike '*gone: 7.'
        Assert-Error { $states | Invoke-Coring -ResidenceTime 3 } ResidenceTooLong
        Assert-Error { $states | Invoke-Coring -ResidenceTime 3ps } LagNotWholeFrames 'The residence time 3ps*'
        Assert-Error { $states | Invoke-Coring -StateResidenceTime @{ 4 = 2 } } StateNotFound
        Assert-Error { $states | Invoke-Coring } MissingParameter
    }
}

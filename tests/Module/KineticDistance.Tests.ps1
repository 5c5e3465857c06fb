BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $two = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) -StateLabel 3, 8 -Lag 5 -TimeStep 0.2ns
    $cycle = New-MarkovModel -TransitionMatrix (0.8, 0.2, 0), (0, 0.8, 0.2), (0.2, 0, 0.8)
    $random = [Random]::new(1)
    $counts = New-CountMatrix -Count @(foreach ($i in 0..39) { , @(foreach ($j in 0..39) { [Math]::Abs($i - $j) -le 2 ? $random.Next(1, 100) : 0 }) })
}

Describe 'Get-KineticDistance' {
    It 'has the closed form for two states and for a cycle' {
        $pair = $two | Get-KineticDistance
        $pair.From, $pair.To | Should -Be 3, 8
        Assert-Close $pair.Distance (0.7 * [Math]::Sqrt(1.5 + 3))
        Assert-Close ($cycle | Get-KineticDistance -From 1).Distance ([Math]::Sqrt(3.12)), 0, ([Math]::Sqrt(3.12))
        Assert-Error { $two | Get-KineticDistance -To 0 } StateNotFound
    }

    It 'has error bars' {
        $pair = $counts | New-MarkovModel -SampleCount 50 -Seed 1 | Get-KineticDistance -From 0 -To 30
        $pair.Lower | Should -BeLessThan $pair.Distance
        $pair.Upper | Should -BeGreaterThan $pair.Distance
    }
}

Describe 'The kinetic map of a <_> model' -ForEach Reversible, NonReversible {
    BeforeAll { $model = $counts | New-MarkovModel -Estimator $_ }

    It 'has the kinetic distances as its Euclidean ones' {
        $points = $model | Get-KineticMap -VarianceCutoff 1 | Group-Object State
        foreach ($pair in $model | Get-KineticDistance -From 0, 17 -To 1, 18, 39) {
            $first, $second = $points[$pair.From].Group.Coordinate, $points[$pair.To].Group.Coordinate
            Assert-Close ((0..38).ForEach({ [Math]::Pow($first[$_] - $second[$_], 2) }) | Measure-Object -Sum).Sum ($pair.Distance * $pair.Distance) 1e-8
        }
    }

    It 'keeps the fewest axes that reach the cutoff, with shares of the whole' {
        $all = $model | Get-KineticVariance -VarianceCutoff 1
        Assert-Close ($all | Measure-Object Share -Sum).Sum 1
        $kept = $model | Get-KineticVariance -VarianceCutoff 0.99
        Assert-Close $kept.CumulativeShare $all[0..($kept.Count - 1)].CumulativeShare
        $kept[-2].CumulativeShare | Should -BeLessThan 0.99
        $kept[-1].CumulativeShare | Should -BeGreaterOrEqual 0.99
    }
}

Describe 'Get-KineticVariance' {
    It 'is the squared magnitude of the eigenvalue where eigenvectors are orthogonal' {
        Assert-Close ($two | Get-KineticVariance).Variance 0.49
        Assert-Close ($cycle | Get-KineticVariance).Variance 0.52, 0.52
    }

    It 'is zero for a model with no memory' {
        $row = New-MarkovModel -TransitionMatrix (0.3, 0.7), (0.3, 0.7) | Get-KineticVariance
        Assert-Close $row.Variance, $row.Share 0, 0
    }
}

Describe 'Measure-MeanTimescale' {
    It 'averages the timescales, and counts missing ones as 0' {
        Assert-Close ($two | Measure-MeanTimescale).Timescale 2.8037 1e-4
        Assert-Close ($two | Measure-MeanTimescale -Count 2 3>$null).Timescale (2.8037 / 2) 1e-4
        Get-Warning { $two | Measure-MeanTimescale -Count 2 } | Should -BeLike '*count as 0*'
        Assert-Close ($cycle | Measure-MeanTimescale -Count 1).Timescale (-2 / [Math]::Log(0.52))
    }
}

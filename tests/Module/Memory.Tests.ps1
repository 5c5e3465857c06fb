BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Two states with the populations 2/3 and 1/3, whose eigenvalue at lag t is 0.9 × 0.7^t.
    function Get-Matrix([double] $Eigenvalue) {
        $leaving = 1 - $Eigenvalue
        , @(((1 - $leaving / 3), ($leaving / 3)), ((2 * $leaving / 3), (1 - 2 * $leaving / 3)))
    }
    $matrices = (1..6).ForEach({ Get-Matrix (0.9 * [Math]::Pow(0.7, $_)) })
    $timescale = -1 / [Math]::Log(0.7)
}

Describe 'New-MemoryModel' {
    It 'gives the timescale, populations and passage times of the long-time chain' {
        $model = New-MemoryModel -TransitionMatrix $matrices -TimeStep 2ns -Window 4ns, 8ns
        $row = $model | Get-ImpliedTimescale
        Assert-Close ($row.Timescale, $row.WindowLower, $row.WindowUpper) (@(2 * $timescale) * 3)
        Assert-Close ($model | Get-StationaryDistribution).Probability ((2 / 3), (1 / 3))
        Assert-Close ($model | Get-MeanFirstPassageTime).Time (20, 10)
        Assert-Close $model.GetAmplitude()[0] (Get-Matrix 0.9)[0]
        $model.WindowStart, $model.WindowEnd, $model.TimeUnit | Should -Be 4, 8, 'ns'
    }

    It 'shows the plain prediction beside its own' {
        $points = New-MemoryModel -TransitionMatrix $matrices | Test-ChapmanKolmogorov -Set 1 -Step 2
        Assert-Close $points.Predicted (Get-Matrix (0.9 * 0.49))[1][1]
        Assert-Close $points.PlainPredicted (Get-Matrix (0.81 * 0.49))[1][1]
        $points.WithinError, $points.PlainWithinError | Should -Be $true, $false
        $points | Out-String -Width 200 | Should -Match 'Predicted +PlainPredicted +Estimated'
    }

    It 'reads matrices from a file with one in each row, or one below another, and at given lags' {
        $matrices.ForEach({ ($_[0] + $_[1]) -join ' ' }) | Set-Content "$TestDrive/rows.txt"
        $matrices.ForEach({ $_[0] -join ' '; $_[1] -join ' ' }) | Set-Content "$TestDrive/stack.txt"
        Assert-Close (New-MemoryModel -TransitionMatrix "$TestDrive/rows.txt").Timescale $timescale
        Assert-Close (New-MemoryModel -TransitionMatrix (Import-Matrix "$TestDrive/stack.txt")).Timescale $timescale
        Assert-Close (New-MemoryModel -TransitionMatrix $matrices[0, 2, 5] -Lag 1, 3, 6).Timescale $timescale
    }

    It 'keeps the labels and names of sets, and is not reported as a projection' {
        $chain = New-MarkovModel -TransitionMatrix (0.95, 0.05), (0.1, 0.9) -StateLabel 4, 7
        $states = $chain | Invoke-MarkovChain -StepCount 20000 -Seed 1
        ($states | New-MemoryModel).States | Should -Be 4, 7
        $sets = $states | New-MarkovModel | New-MetastableSet -Set ([ordered] @{ Open = 7; Closed = 4 })
        $model = $sets | New-MemoryModel -SampleCount 50 -Seed 1
        $passage = $model | Get-MeanFirstPassageTime -FromSet Open -ToSet Closed
        $passage.Lower | Should -BeLessThan 10
        $passage.Upper | Should -BeGreaterThan 10
        Assert-Error { $model | Export-Report "$TestDrive/report.html" } WrongInput '*Report the sets*'
        $model | Invoke-Pcca -SetCount 2 | Export-Report "$TestDrive/report.html"
        Get-Content "$TestDrive/report.html" -Raw | Should -Match 'memory fit'
    }

    It 'names the cause of input that it cannot use' {
        Assert-Error { New-MemoryModel -TransitionMatrix $matrices[0] } TooFewLags
        Assert-Error { New-MemoryModel -TransitionMatrix $matrices -Window 3, 9 } InvalidWindow '*up to 6 frames*'
        Assert-Error { New-MemoryModel -TransitionMatrix $matrices -Window 3 } InvalidWindow
        Assert-Error { New-MemoryModel -TransitionMatrix $matrices -Lag 1, 2 } LengthMismatch
        Assert-Error { New-MemoryModel -TransitionMatrix $matrices[0, 1] -Lag 2, 1 } InvalidLag
        Assert-Error { New-MemoryModel -TransitionMatrix $matrices[1, 0] } UnphysicalFit '*does not decay*'
        Assert-Error { New-MemoryModel -TransitionMatrix (Get-Matrix 0.5), (Get-Matrix -0.1) } NoLogarithm '*-0.1*'
        $transposed = (0.9, 0.2), (0.1, 0.8)
        Assert-Error { New-MemoryModel -TransitionMatrix $matrices[0], $transposed } InvalidMatrix 'Matrix 2*transpose*'
        $cycle = (0.1, 0.9, 0), (0, 0.1, 0.9), (0.9, 0, 0.1)
        Assert-Error { New-MemoryModel -TransitionMatrix $cycle, $cycle } NoLogarithm '*complex*'
        Assert-Error { New-DiscreteTrajectory -State (0..50 + 0..50) | New-MemoryModel } TooManyStates '*Invoke-Pcca*'
        Assert-Error { New-DiscreteTrajectory -State 0, 0, 1, 1, 0 | New-MemoryModel -Lag 9 } LagTooLong
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Runs fall from state 1 into 0 or 2. Only one last frame of each kind leads out again.
    $labels = foreach ($run in 0..5) {
        $trap = 2 * ($run % 2)
        , (@(1) * 200 + @($trap) * 1999 + ($run -lt 2 ? 1 : $trap))
    }
    $runs = $labels | ForEach-Object { New-DiscreteTrajectory $_ }
    $model = $runs | New-MarkovModel -Lag 150
    $quiet = @{ WarningAction = 'SilentlyContinue' }
}

Describe 'A time that the data do not determine' {
    It 'is NaN with one warning, and a word in the table' {
        $rows = $model | Get-ImpliedTimescale -Count 2 -WarningVariable warnings @quiet
        $rows.IsDetermined | Should -Be $false, $true
        [double]::IsNaN($rows[0].Timescale) | Should -BeTrue
        $warnings | Should -HaveCount 1
        "$warnings" | Should -BeLike '*do not determine the timescale of process 2*'
        $rows | Out-String -Width 200 | Should -BeLike '*undetermined*'
    }

    It 'is named in a figure' {
        $model | Export-Plot "$TestDrive/spectrum.svg" -Kind Spectrum @quiet
        Get-Content "$TestDrive/spectrum.svg" -Raw | Should -BeLike '*undetermined*'
    }

    It 'is a word in the report' {
        $model | Export-Report "$TestDrive/report.html" @quiet
        Get-Content "$TestDrive/report.html" -Raw | Should -BeLike '*>undetermined<*'
    }

    It 'stays undetermined in a saved analysis' {
        $runs | Invoke-MarkovAnalysis -Lag 150 -Seed 1 @quiet | Export-Analysis "$TestDrive/saved.emma"
        $slowest = (Import-Analysis "$TestDrive/saved.emma").Timescales[0]
        $slowest.IsDetermined | Should -BeFalse
        [double]::IsNaN($slowest.Timescale) | Should -BeTrue
    }

    It 'keeps its number in the resamples of a bootstrap' {
        $statistic = { $_ | New-MarkovModel -Lag 150 | Get-ImpliedTimescale -Count 1 }
        $row = $runs * 3 | Invoke-Bootstrap $statistic -SampleCount 20 -Seed 1 @quiet
        $row.SampleCount | Should -Be 20
        $row.Upper | Should -BeGreaterThan 4e5
    }
}

Describe 'A lag as long as the runs' {
    It 'leaves the other rows of <_>' -ForEach 'Get-ImpliedTimescale', 'Measure-VampScore' {
        $mixing = New-DiscreteTrajectory (@(0, 0, 0, 1, 1) * 100)
        $rows = $mixing | & $_ -Lag 1, 500, 2 -WarningVariable warnings @quiet
        $rows.Lag | Should -Be 1, 2
        "$warnings" | Should -BeLike '*Lag 500*is left out*'
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $rows = & "$ProjectRoot/examples/KineticMap.ps1" -StepCount 20000 -Lag 1
}

Describe 'The kinetic map example' {
    It 'finds the eigenvalue that the two Gaussians imply' {
        # The means lie 2a deviations apart, and the hidden chain has eigenvalue 0.98.
        $aSquared = 1 / 0.3 + 1 / 2
        Assert-Close ($rows[0].Eigenvalue1, $rows[0].Eigenvalue2) (0.98 * $aSquared / (1 + $aSquared)), 0 0.02
    }

    It 'beats unscaled TICA on two states with <_> clusters' -ForEach 'RegularSpace', 'KMeans' {
        $method = $_
        $best = $rows.Where({ $_.Example -eq 'TwoState' -and $_.Clustering -eq $method }) | Sort-Object Timescale -Descending
        $best.Scaling | Should -Be KineticMap, None
        $best.ClusterCount | Should -Be 27, 27
    }

    It 'fails on the interlaced four states' {
        $kineticMap, $unscaled = $rows.Where({ $_.Example -eq 'FourState' }) | Sort-Object Scaling
        $unscaled.Timescale | Should -BeGreaterThan (3 * $kineticMap.Timescale)
    }
}

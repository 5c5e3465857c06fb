BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'The examples on diffusion in wells' {
    It 'finds four wells, and eigenvectors for AB-CD, A-B and C-D' {
        $groups = & "$ProjectRoot/examples/FourWells.ps1" -StepCount 1000000 | Group-Object Model, Method
        $groups.Count | Should -Be 4
        foreach ($wells in $groups) {
            $a, $b, $c, $d = $wells.Group
            Assert-Close $b.First, $c.First, $d.First 25, 50, 75 2
            ($a.Vector2 * $b.Vector2), ($c.Vector2 * $d.Vector2) | Should -BeGreaterThan 0
            ($b.Vector2 * $c.Vector2), ($a.Vector3 * $b.Vector3), ($c.Vector4 * $d.Vector4) | Should -BeLessThan -0.5
        }
    }

    It 'passes the Chapman-Kolmogorov test with six states where two fail' {
        $two, $six = & "$ProjectRoot/examples/DoubleWell.ps1" -StepCount 5000000 -Seed 1 | Where-Object Lag -EQ 100
        $two.Passed, $six.Passed | Should -Be 0, 1
    }

    It 'has a smaller error with adaptive restarts than with uniform ones' {
        $last = (& "$ProjectRoot/examples/AdaptiveSampling.ps1" -RepeatCount 12 -RoundCount 3)[-1]
        $last.Variance | Should -BeLessThan $last.Uniform
    }
}

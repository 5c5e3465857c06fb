BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $line = New-Trajectory -Frame 0, 0, 0, 0, 1, 1, 3, 4
}

Describe 'Get-FreeEnergySurface' {
    It 'gives -ln of the relative frequency, and infinity in an empty bin' {
        $bins = $line | Get-FreeEnergySurface -BinCount 4
        Assert-Close $bins.X 0.5, 1.5, 2.5, 3.5
        Assert-Close $bins.Probability 0.5, 0.25, 0, 0.25
        Assert-Close $bins[0, 1, 3].FreeEnergy 0, ([Math]::Log(2)), ([Math]::Log(2))
        $bins[2].FreeEnergy | Should -Be ([double]::PositiveInfinity)
        $bins[0].Y | Should -BeNullOrEmpty
    }

    It 'gives kJ/mol at a temperature' {
        $bin = ($line | Get-FreeEnergySurface -BinCount 4 -Temperature 300)[1]
        Assert-Close $bin.FreeEnergy 1.72894 1e-5
        $bin.EnergyUnit | Should -Be 'kJ/mol'
    }

    It 'runs through the second axis fastest, and adds up trajectories' {
        $bins = (New-Trajectory -Frame (0, 0), (0, 3)), (New-Trajectory -Frame (0, 3), (2, 1.5)) | Get-FreeEnergySurface -BinCount 2, 3
        $bins.FrameCount | Should -Be 1, 0, 2, 0, 1, 0
        Assert-Close $bins.Y 0.5, 1.5, 2.5, 0.5, 1.5, 2.5
    }

    It 'takes the first two columns by position, whatever they are called' {
        Set-Content "$TestDrive/twice.txt" 'd d', '0 10', '4 30'
        Assert-Close (Import-Trajectory "$TestDrive/twice.txt" -WarningAction Ignore | Get-FreeEnergySurface -BinCount 1).Y 20
    }

    It 'wraps a periodic column' {
        $degrees = New-Trajectory -Frame -170, 190, 550, 10, -10
        ($degrees | Get-FreeEnergySurface -Period 360 -BinCount 4).FrameCount | Should -Be 3, 1, 1, 0
        ($degrees | Get-FreeEnergySurface -Period 360 -Minimum 0 -BinCount 4).FrameCount | Should -Be 1, 0, 3, 1
    }

    It 'warns of frames outside the range, and keeps them in the total' {
        Get-Warning { $line | Get-FreeEnergySurface -Maximum 2 } | Should -BeLike '2 of 8 frames lie outside*'
        Assert-Close ($line | Get-FreeEnergySurface -Maximum 2 -BinCount 2 3>$null).Probability 0.5, 0.25
    }

    It 'gives each state its stationary probability, shared among its frames' {
        $model = New-MarkovModel -TransitionMatrix (0.8, 0.2), (0.1, 0.9) -StateLabel 2, 7
        $given = @{ DiscreteTrajectory = New-DiscreteTrajectory -State 2, 2, 2, 2, 2, 2, 7, 9; Trajectory = $line; BinCount = 4 }
        $bins = $model | Get-FreeEnergySurface @given 3>$null
        Assert-Close $bins.Probability (2 / 9), (1 / 9), 0, (2 / 3)
        $bins.State | Should -Be 2, 2, $null, 7
        Get-Warning { $model | Get-FreeEnergySurface @given } | Should -BeLike '1 of 8 frames are in no state*'
        Assert-Close ($model | Get-FreeEnergySurface @given -Raw).Probability 0.5, 0.25, 0, 0.25
    }

    It 'names the cause of bad input' {
        $model = New-DiscreteTrajectory -State 0, 1, 0, 1 | New-MarkovModel
        Assert-Error { $model | Get-FreeEnergySurface } NoTrajectories '*-Trajectory*'
        Assert-Error { $model | Get-FreeEnergySurface -Trajectory $line } LengthMismatch '*8 frames*4*'
        Assert-Error { $line | Get-FreeEnergySurface -Column 2 } ColumnNotFound
        Assert-Error { $line | Get-FreeEnergySurface -Minimum 5 -Maximum 6 } InvalidRange 'No frame*'
        Assert-Error { $line | Get-FreeEnergySurface -Minimum 0 -Maximum 6 -Period 2 } InvalidRange '*period of 2*'
        Assert-Error { New-Trajectory -Frame 1, 1 | Get-FreeEnergySurface } InvalidRange '*varies*'
        Assert-Error { @() | Get-FreeEnergySurface } NoInput
    }

    Context 'on alanine dipeptide' {
        BeforeAll {
            $torsions = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb" | Get-Feature -BackboneTorsion
            $phi = $torsions[0].ColumnNames[0]
            $sets = $torsions | Invoke-Tica -Lag 2 -Dimension 2 3>$null | Invoke-KMeans -ClusterCount 20 -Seed 1 |
                New-MarkovModel -Lag 2 -SampleCount 50 -Seed 1 | Invoke-Pcca -SetCount 2 3>$null
        }

        It 'takes the whole circle for an angle' {
            $bins = $torsions | Get-FreeEnergySurface -Column $phi -BinCount 2
            Assert-Close $bins.X (-[Math]::PI / 2), ([Math]::PI / 2)
            $bins[0].FrameCount | Should -Be $torsions.ForEach({ $_.GetColumn($phi) }).Where({ $_ -lt 0 }).Count
            $bins[0].XUnit | Should -Be rad
        }

        It 'finds columns at any stage behind sets, and names the sets' {
            $bins = $sets | Get-FreeEnergySurface -Column $phi, 1 -BinCount 30
            $bins[0].XName, $bins[0].YName | Should -Be $phi, $sets.DiscreteTrajectories[0].Source.ColumnNames[0]
            Assert-Close ($bins.Where({ $_.Set -eq 1 }) | Measure-Object Probability -Sum).Sum $sets.Sets[1].Population 0.01
            $deepest = $bins.Where({ $_.FreeEnergy -eq 0 })[0]
            $deepest.Lower | Should -BeLessThan 0
            $deepest.Upper | Should -BeGreaterThan 0
        }

        It 'refuses runs in another order than their states' {
            Assert-Error { $sets | Get-FreeEnergySurface -Trajectory $torsions[1, 0, 2, 3] } OrderMismatch
        }
    }
}

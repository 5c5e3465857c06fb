BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Two places of equal energy. Ensemble 1 has a bias of ln 3 on the second, and the frames are in exact proportion.
    $ln3 = [Math]::Log(3)
    $runs = (New-Trajectory -Frame (@(0, 1) * 20)), (New-Trajectory -Frame (@(0, 0, 0, 1) * 10))
    $energies = foreach ($run in $runs) { , $run.GetColumn('Column1').ForEach({ , @(0, ($_ * $ln3)) }) }
    $ensembles = $runs | New-Ensemble -BiasEnergy $energies -KT 1
    $mbar = $ensembles | Invoke-Mbar -SampleCount 20 -Seed 1
}

Describe 'Get-Expectation' {
    It 'has the error of independent frames for an observable that the states say nothing about' {
        $random = [Random]::new(1)
        $values = (1..4000).ForEach({ $random.NextDouble() })
        $model = New-DiscreteTrajectory -State (@(0, 0, 1, 1) * 1000) | New-MarkovModel -SampleCount 40 -Seed 1
        $mean = $model | Get-Expectation -Observable $values
        $width = 2 * 1.96 / [Math]::Sqrt(12 * 4000)
        Assert-Close ($mean.Upper - $mean.Lower) $width (0.2 * $width)
    }
}

Describe 'Invoke-Mbar' {
    It 'gives the exact free energy, profile, average and overlap without states' {
        Assert-Close ($mbar | Get-EnsembleFreeEnergy).FreeEnergy (0, [Math]::Log(1.5))
        Assert-Close ($mbar | Get-FreeEnergySurface -BinCount 2).Probability (0.5, 0.5)
        Assert-Close ($mbar | Get-FreeEnergySurface -BinCount 2 -Ensemble 1).FreeEnergy (0, $ln3)
        Assert-Close ($mbar | Get-Expectation -Observable $runs -Ensemble 1).Value 0.25
        Assert-Close ($runs | Get-Covariance -Weight $mbar.GetWeights(1)).GetMean() 0.25
        Assert-Close $mbar.GetOverlap()[0] ((8 / 15), (7 / 15))
    }

    It 'reaches an ensemble that was not simulated' {
        $alone = $runs[1] | New-Ensemble -BiasEnergy $energies[1] -KT 1 -Index 1 | Invoke-Mbar
        Assert-Close $alone.FreeEnergies (0, [Math]::Log(1.5))
    }

    It 'has intervals in every query, the same on any number of threads and after saving' {
        function Get-Row($Model) {
            ($Model | Get-EnsembleFreeEnergy)[1]
            ($Model | Get-FreeEnergySurface -BinCount 2)[1]
            $Model | Get-Expectation -Observable $runs
        }
        $rows = Get-Row $mbar
        $rows.ForEach({ $_.Lower | Should -BeLessThan $_.Upper })
        (Get-Row ($ensembles | Invoke-Mbar -SampleCount 20 -Seed 1 -ThrottleLimit 1)).Upper | Should -Be $rows.Upper
        $mbar | Export-Analysis "$TestDrive/mbar.emma"
        (Get-Row (Import-Analysis "$TestDrive/mbar.emma")).Upper | Should -Be $rows.Upper
    }

    It 'takes the period of windows all round a flat dihedral, unless told that there is none' {
        $centres = (0..11).ForEach({ 30 * $_ - 180 })
        $windows = foreach ($centre in $centres) {
            New-Trajectory -Frame (-14, -7, -2, 2, 7, 14).ForEach({ ($centre + $_ + 540) % 360 - 180 })
        }
        $options = @{ Center = $centres; ForceConstant = 0.01; KT = 1 }
        Get-Warning { $windows | New-Ensemble @options } | Should -BeLike '*period of 360*'
        Get-Warning { $windows | New-Ensemble @options -Period 0 } | Should -BeNullOrEmpty
        $ring = $windows | New-Ensemble @options -WarningAction Ignore | Invoke-Mbar -WarningAction Ignore
        Assert-Close ($ring | Get-FreeEnergySurface -BinCount 12 -WarningAction Ignore).FreeEnergy (@(0) * 12) 1e-6
    }

    It 'names the cause of what it cannot do' {
        $apart = (New-Trajectory -Frame 0, 0.1), (New-Trajectory -Frame 9, 9.1) | New-Ensemble -Center 0, 9 -ForceConstant 50 -KT 1
        Assert-Error { $apart | Invoke-Mbar } NoOverlap '*(0)*(1)*'
        Assert-Error { $ensembles | Invoke-Tram } NoStates
        Assert-Error { $mbar | Get-StationaryDistribution -Ensemble 0 } WrongInput '*no kinetics*'
        Assert-Error { $mbar | Get-FreeEnergySurface -Ensemble 2 } EnsembleNotFound
        Assert-Error { $mbar | Get-Expectation -Observable 1, 2, 3 } LengthMismatch
        $fast = New-Trajectory -Frame 1, 2 -TimeStep 1ps
        Assert-Error { New-Trajectory -Frame 0, 1 -TimeStep 5ps | New-Ensemble -PotentialEnergy $fast -KT 1 } TimeStepMismatch
    }
}

Describe 'Invoke-Tram -SampleCount' {
    It 'gives intervals around the same estimate, on any number of threads and after saving' {
        function Get-Row($Model) {
            ($Model | Get-EnsembleFreeEnergy)[1]
            ($Model | Get-StationaryDistribution -Ensemble 0)[0]
            $Model | Get-ImpliedTimescale -Ensemble 1 -Count 1
        }
        $replicas = Invoke-ReplicaExchange -ReplicaCount 2 -StateCount 4 -ExchangeCount 200 -Barrier 2 -Seed 1
        $tram = $replicas | Invoke-Tram -Lag 5 -SampleCount 10 -Seed 1
        $rows = Get-Row $tram
        $rows.ForEach({ $_.Lower | Should -BeLessThan $_.Upper })
        $rows[0].FreeEnergy | Should -Be ($replicas | Invoke-Tram -Lag 5 | Get-EnsembleFreeEnergy)[1].FreeEnergy
        (Get-Row ($replicas | Invoke-Tram -Lag 5 -SampleCount 10 -Seed 1 -ThrottleLimit 1)).Upper | Should -Be $rows.Upper
        $tram | Export-Analysis "$TestDrive/tram.emma"
        (Get-Row (Import-Analysis "$TestDrive/tram.emma")).Upper | Should -Be $rows.Upper
    }
}

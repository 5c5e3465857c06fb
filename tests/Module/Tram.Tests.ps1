BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $states = (0, 0, 1, 1, 0, 1, 0, 0), (1, 1, 0, 1, 1, 0, 0, 1)
    $energies = (0.4, 1.1, 3.2, 2.5, 0.2, 2.9, 0.8, 1.5), (3.3, 2.1, 0.9, 4.0, 2.2, 1.7, 0.3, 2.6)
    $runs = (New-DiscreteTrajectory $states[0]), (New-DiscreteTrajectory $states[1])

    function Get-Population([object[]] $Ensembles) { ($Ensembles | Invoke-Tram | Get-StationaryDistribution -Ensemble 0).Probability }

    function New-Layout([string] $Name) {
        foreach ($k in 0, 1) {
            New-Item "$TestDrive/$Name/$k/traj.disctraj" -Force -Value ($states[$k] -join "`n") | Out-Null
            Set-Content "$TestDrive/$Name/$k/traj.pot" $energies[$k]
        }
        Set-Content "$TestDrive/$Name/kt.dat" 2, 4
        "$TestDrive/$Name"
    }

    $expected = Get-Population ($runs | New-Ensemble -PotentialEnergy $energies -KT 2, 4 -DiscontinuityInterval 4)
}

Describe 'Import-Ensemble' {
    It 'reads the layout, and counts nothing across an exchange' {
        $ensembles = Import-Ensemble (New-Layout plain) -DiscontinuityInterval 4 -TimeStep 2ps
        $ensembles.KT | Should -Be 2, 4
        Assert-Close (Get-Population $ensembles) $expected
        $model = ($ensembles | Invoke-Tram -Lag 4ps).GetModel(0)
        $model.Counts.TotalCount, $model.LagTime | Should -Be 4, 4
        Assert-Error { $ensembles | Invoke-Tram -Lag 4 } LagTooLong '*unbroken*4 frames*'
    }

    It 'warns without an interval' {
        Get-Warning { Import-Ensemble (New-Layout unbroken) } | Should -BeLike '*-DiscontinuityInterval*'
    }

    It 'names what is wrong with a folder' {
        $folder = New-Layout faulty
        Add-Content "$folder/1/traj.pot" 1
        Assert-Error { Import-Ensemble $folder } LengthMismatch '*8 frames*traj.pot*9*'
        Remove-Item "$folder/1/traj.pot"
        Assert-Error { Import-Ensemble $folder } EnsembleMismatch '*0 energy files*'
        Add-Content "$folder/kt.dat" 5
        Assert-Error { Import-Ensemble $folder } EnsembleMismatch '*folders 0 to 2*'
        Remove-Item "$folder/kt.dat"
        Assert-Error { Import-Ensemble $folder } FileNotFound '*kt.dat*'
    }
}

Describe 'New-Ensemble' {
    It 'takes energies as files or trajectories, and temperatures in kelvin' {
        $files = "$(New-Layout files)/*/traj.pot"
        Assert-Close (Get-Population ($runs | New-Ensemble -PotentialEnergy $files -Temperature 240.54471, 481.08942 -DiscontinuityInterval 4)) $expected 1e-6
        $frames = (New-Trajectory $energies[0]), (New-Trajectory $energies[1])
        Assert-Close (Get-Population ($runs | New-Ensemble -PotentialEnergy $frames -KT 2, 4 -DiscontinuityInterval 4)) $expected 1e-6
    }

    It 'gives the same from a table of bias energies' {
        $tables = foreach ($list in $energies) { , $list.ForEach({ , @(($_ / 2), ($_ / 4)) }) }
        Assert-Close (Get-Population ($runs | New-Ensemble -BiasEnergy $tables -KT 1 -DiscontinuityInterval 4)) $expected
    }

    It 'follows a trajectory from one ensemble to another' {
        $order = 0..3 + 8..11 + 4..7 + 12..15
        $ensembles = New-DiscreteTrajectory ($states[0] + $states[1])[$order] |
            New-Ensemble -PotentialEnergy ($energies[0] + $energies[1])[$order] -KT 2, 4, 3 -Index $order.ForEach({ [int] ($_ -ge 8) })
        $ensembles.SegmentCount | Should -Be 2, 2, 0
        Assert-Close (Get-Population $ensembles) $expected
    }

    It 'takes the energies from the files of Resolve-Path' {
        (0, 1).ForEach({ Set-Content "$TestDrive/resolved$_.dat" $energies[$_] })
        ($runs | New-Ensemble -PotentialEnergy (Resolve-Path "$TestDrive/resolved?.dat") -KT 2, 4).FrameCount | Should -Be 8, 8
    }

    It 'pools runs under one bias' {
        ($runs | New-Ensemble -PotentialEnergy $energies -KT 2, 2).FrameCount | Should -Be 16
    }

    It 'reweights frames within their state' {
        # One state, so the unbiased weights are exp(+bias): 1 for x = 0 and e for x = 1.
        $x = New-Trajectory 0, 1, 0, 1
        $tram = $x | ConvertTo-DiscreteTrajectory -Center (New-Trajectory 0) | New-Ensemble -Center 4 -Period 4 -ForceConstant 5 -KT 2.5 | Invoke-Tram
        $share = [Math]::E / (1 + [Math]::E)
        Assert-Close (0, 1).ForEach({ ($tram | Get-Expectation -Observable $x -Ensemble $_).Value }) (0.5, $share)
        Assert-Close ($tram | Get-FreeEnergySurface -Ensemble 1 -BinCount 2).Probability ((1 - $share), $share)
        Assert-Close ($tram | Get-EnsembleFreeEnergy).FreeEnergy (0, -[Math]::Log((1 + [Math]::E) / 2))
    }

    It 'restrains several coordinates' {
        $tram = New-DiscreteTrajectory 0, 0 | New-Ensemble -Coordinate (2, 5), (2, 5) -Center 1, 3 -ForceConstant (, (4, 3)) -KT 2 | Invoke-Tram
        Assert-Close ($tram | Get-EnsembleFreeEnergy).FreeEnergy (0, -4)
    }

    It 'guesses neither units nor assignments' {
        Assert-Error { $runs | New-Ensemble -PotentialEnergy $energies } MissingParameter '*-KT 1*'
        Assert-Error { $runs | New-Ensemble -PotentialEnergy $energies -KT 1 -Temperature 300 } ConflictingParameters
        Assert-Error { $runs | New-Ensemble -PotentialEnergy $energies -KT 1, 2, 3 } LengthMismatch '*-Index*'
        Assert-Error { $runs | New-Ensemble -PotentialEnergy $energies -KT 1, 2 -Index 0, 2 } EnsembleNotFound
        Assert-Error { $runs | New-Ensemble -PotentialEnergy $energies[0] -KT 1 } LengthMismatch
        Assert-Error { $runs | New-Ensemble -Center 0, 1 -ForceConstant 1 -KT 1 } NoTrajectories '*-Coordinate*'
        Assert-Error { $runs | New-Ensemble -Coordinate $energies -Center 0, 1 -ForceConstant 1 -KT 1, 2 } InvalidTemperature
    }
}

Describe 'Invoke-Tram' {
    It 'gives ordinary models from replica exchange' {
        $ensembles = Invoke-ReplicaExchange -StateCount 6 -ExchangeCount 300 -Seed 1
        $ensembles[0].Seed, $ensembles[0].FrameCount, $ensembles[3].KT | Should -Be 1, 30000, 5
        $tram = $ensembles | Invoke-Tram -Lag 10 -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*only a part of the probability*: 0 (9*'
        $sets = $tram | Invoke-Pcca -SetCount 2 -Ensemble 3
        $sets.Sets[0].States | Should -Be 0, 1, 2
        ($tram.GetModel(3) | Get-ImpliedTimescale -Count 1).Timescale | Should -Be ($tram | Get-ImpliedTimescale -Ensemble 3 -Count 1).Timescale
        Assert-Error { $tram | Get-StationaryDistribution } MissingParameter '*0 to 3*'
        Assert-Error { $tram | Get-StationaryDistribution -Ensemble 4 } EnsembleNotFound '*0 to 3*'
    }

    It 'numbers sampled frames within the whole run, not within a stretch between exchanges' {
        $rows = $runs | New-Ensemble -PotentialEnergy $energies -KT 2, 4 -DiscontinuityInterval 4 | Invoke-Tram | Get-StateSample -Ensemble 0 -Count 4 -Seed 1
        $rows.State | Should -Be $rows.ForEach({ $states[$_.TrajectoryIndex][$_.Frame] })
    }

    It 'numbers restart frames by <_> within the whole runs' -ForEach FewestCounts, EigenvalueVariance {
        $tram = $runs | New-Ensemble -PotentialEnergy $energies -KT 2, 4 -DiscontinuityInterval 4 | Invoke-Tram
        $rows = $tram | Get-SamplingTarget -Ensemble 0 -Strategy $_ -RestartCount 200 -Seed 1
        $rows.State | Should -Be $rows.ForEach({ $states[$_.TrajectoryIndex][$_.Frame] })
        $rows.Frame | Sort-Object -Unique | Should -Be (0..7)
    }

    It 'gives a restart frame for a state that only another ensemble visits' {
        $wider = $runs[0], (New-DiscreteTrajectory 1, 1, 0, 1, 1, 2, 0, 1)
        $tram = $wider | New-Ensemble -PotentialEnergy $energies -KT 2, 4 | Invoke-Tram -WarningAction Ignore
        $row = $tram | Get-SamplingTarget -Ensemble 0 -Strategy FewestCounts -Count 1 -Seed 1
        $row.State, $row.TrajectoryIndex, $row.Frame | Should -Be 2, 1, 5
    }

    It 'samples frames by their weight in the ensemble' {
        # Each window gives the frames of the other a weight of exp(-22.5).
        $windows = (New-Trajectory (@(0) * 20)), (New-Trajectory (@(3) * 20)) | ConvertTo-DiscreteTrajectory -Center (New-Trajectory 0)
        $tram = $windows | New-Ensemble -Center 0, 3 -ForceConstant 5 -KT 1 | Invoke-Tram -WarningAction Ignore
        foreach ($ensemble in 0, 1) {
            ($tram | Get-StateSample -Ensemble $ensemble -Count 10 -Seed 1).TrajectoryIndex | Should -Be (@($ensemble) * 10)
            ($tram | Get-StateSample -Ensemble $ensemble -Method Nearest).Distance | Should -BeLessThan 1e-6
        }
    }

    It 'reports dropped states' {
        $ensemble = New-DiscreteTrajectory 0, 2, 2, 2, 5, 5, 5, 2, 9 | New-Ensemble -PotentialEnergy (1..9) -KT 1
        $tram = $ensemble | Invoke-Tram -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*2 of 4 states*0, 9*'
        "$($tram.States); $($tram.DroppedStates)" | Should -Be '2 5; 0 9'
        Assert-Close ($tram | Get-MeanFirstPassageTime -From 2 -To 5 -Ensemble 0).Time 3 1e-7
    }

    It 'reports an estimate that has not converged' {
        $tram = $runs | New-Ensemble -PotentialEnergy $energies -KT 2, 4 | Invoke-Tram -MaximumIteration 1 -WarningVariable warnings -WarningAction SilentlyContinue
        $tram.Converged | Should -BeFalse
        "$warnings" | Should -BeLike '*not converged after 1 iteration*'
    }

    It 'refuses ensembles that do not belong together' {
        $hot = $runs[0] | New-Ensemble -PotentialEnergy $energies[0] -KT 2
        Assert-Error { $hot, $hot | Invoke-Tram } RepeatedEnsemble
        Assert-Error { $hot, ($runs[1] | New-Ensemble -BiasEnergy $energies[1] -KT 2) | Invoke-Tram } EnsembleMismatch
        Assert-Error { $runs | Invoke-Tram } WrongInput
    }
}

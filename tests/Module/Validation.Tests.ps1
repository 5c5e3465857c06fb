BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $torsions = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb" | Get-Feature -BackboneTorsion -CosSin
    $chain = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8)
}

Describe 'Measure-VampScore' {
    It 'ranks torsions above noise' {
        $random = [Random]::new(1)
        $noise = New-Trajectory -Frame (1..6000 | ForEach-Object { , ($random.NextDouble(), $random.NextDouble(), $random.NextDouble()) }) -TimeStep 4ps
        $rows = @{ noise = $noise; torsions = $torsions } | Measure-VampScore -Lag 8ps | Sort-Object Score -Descending
        $rows.Name | Should -Be torsions, noise
        # deeptime's TICA eigenvalues are 0.697 and 0.313.
        Assert-Close $rows.TrainingScore 1.584, 1 0.02
        Assert-Close $rows[1].Score 1 0.02
        $rows[0].Score | Should -BeGreaterThan (1 + 5 * $rows[0].StandardError)
    }

    It 'falls on held-out data when states are overfitted' {
        $rows = 3, 50, 1500 | ForEach-Object { $torsions | Invoke-KMeans -ClusterCount $_ -Seed 1 -MaximumIteration 5 3>$null } | Measure-VampScore -Lag 8ps
        $rows.Index | Should -Be 0, 1, 2
        ($rows | Sort-Object Score -Bottom 1).Dimension | Should -Be 50
        ($rows | Sort-Object TrainingScore -Bottom 1).Dimension | Should -Be 1500
    }

    It 'scores a projection onto all components as its features' {
        $rows = @($torsions; $torsions | Invoke-Pca -Dimension 4; $torsions | Invoke-Pca -Dimension 1; $torsions | Invoke-Tica -Lag 1 -Dimension 1) |
            Measure-VampScore -Lag 2 -ProcessCount 1
        Assert-Close $rows[1].Score $rows[0].Score 1e-8
        $rows[3].Score | Should -BeGreaterThan $rows[2].Score
    }
}

Describe 'Invoke-Bootstrap' {
    It 'gives the standard error of a mean' {
        # Trajectories of 1 to 20 frames: their lengths have a variance of 33.25.
        $row = 1..20 | ForEach-Object { New-DiscreteTrajectory (@(0) * $_) } |
            Invoke-Bootstrap -SampleCount 500 -Seed 1 { ($_.FrameCount | Measure-Object -Average).Average }
        $row.Value | Should -Be 10.5
        Assert-Close $row.StandardError ([Math]::Sqrt(33.25 / 20)) 0.12
        Assert-Close ($row.Lower, $row.Upper) 7.97, 13.03 0.4
    }

    It 'cuts one trajectory into blocks, and matches rows by state' {
        $states = $chain | Invoke-MarkovChain -StepCount 20000 -Seed 1
        $rows = $states | Invoke-Bootstrap -SampleCount 60 -Seed 1 { param($data) $data | New-MarkovModel | Get-StationaryDistribution }
        $rows.Name | Should -Be 'State 0', 'State 1'
        $rows.Property | Should -Be Probability, Probability
        # The variance of an occupancy is p (1 - p) (1 + λ) / (1 - λ) / n.
        Assert-Close $rows[0].StandardError ([Math]::Sqrt(2 / 9 * 1.7 / 0.3 / 20000)) 0.003
    }

    It 'repeats with a seed, and takes hashtables and $input' {
        $run = { $torsions | Invoke-Bootstrap -BlockLength 2ns -SampleCount 5 -Seed 3 { @{ first = ($input | Invoke-Pca).Eigenvalues[0]; blocks = $_.Count } } }
        $rows = & $run
        $rows | Should -Be (& $run)
        $rows[0].Property, $rows[0].Value, $rows[0].Mean | Should -Be blocks, 4, 48
    }

    It 'warns of few trajectories and of failed resamples' {
        Get-Warning { $torsions | Invoke-Bootstrap -SampleCount 2 { 1 } } | Select-Object -First 1 | Should -BeLike '*only 4 trajectories*'
        $runs = @(New-DiscreteTrajectory 0, 2, 0, 1, 0; 1..9 | ForEach-Object { New-DiscreteTrajectory 0, 1, 1, 0 })
        Get-Warning { $runs | Invoke-Bootstrap -SampleCount 40 -Seed 1 { $_ | New-MarkovModel | Get-MeanFirstPassageTime -From 0 -To 2 } } |
            Should -BeLike '*failed on * of 40*State 2*'
    }

    It 'passes on an error of the script, and refuses one with no number' {
        { $torsions | Invoke-Bootstrap -BlockLength 500 { throw 'mine' } } | Should -Throw '*mine*'
        Assert-Error { $torsions | Invoke-Bootstrap -BlockLength 500 { } } NoStatistic
    }
}

Describe 'New-HiddenMarkovModel' {
    BeforeAll { $hidden = $torsions | Invoke-KMeans -ClusterCount 40 -Seed 1 | New-MarkovModel -Lag 8ps | New-HiddenMarkovModel -StateCount 2 }

    It 'finds the slow process of alanine dipeptide at the lag of the piped model' {
        $hidden.LagTime | Should -Be 8
        Assert-Close ($hidden | Get-ImpliedTimescale).Timescale 70 7
    }

    It 'is accepted by the queries' {
        ($hidden | Get-MetastableSet).Population | Should -Be ($hidden | Get-StationaryDistribution).Probability
        Assert-Close ($hidden | Get-ReactiveFlux -FromSet 0 -ToSet 1).Rate (1 / ($hidden | Get-MeanFirstPassageTime -From 0 -To 1).Time)
        $hidden | Test-ChapmanKolmogorov -Quiet | Should -BeTrue
        $hidden.DiscreteTrajectories.FrameCount | Should -Be 6001, 6001, 6001, 6001
    }

    It 'gives every query error bars with -SampleCount, also after saving' {
        $sampled = $hidden.ObservedModel | New-HiddenMarkovModel -StateCount 2 -SampleCount 40 -Seed 1
        $sampled | Export-Analysis "$TestDrive/hidden.emma"
        $loaded = Import-Analysis "$TestDrive/hidden.emma"
        $loaded.SampleCount, $loaded.Seed | Should -Be 40, 1
        $queries = @{
            Timescale   = { $input | Get-ImpliedTimescale }
            Population  = { $input | Get-MetastableSet }
            Time        = { $input | Get-MeanFirstPassageTime -From 0 -To 1 }
            Rate        = { $input | Get-ReactiveFlux -FromSet 0 -ToSet 1 }
            Probability = { $input | Get-EmissionProbability -Confidence 0.9 }
            Predicted   = { $input | Test-ChapmanKolmogorov }
        }
        foreach ($value in $queries.Keys) {
            $rows = $sampled | & $queries[$value]
            $rows | Should -Not -BeNullOrEmpty
            $rows.Where({ $_.Lower -le $_.$value -and $_.$value -le $_.Upper -and $_.Lower -lt $_.Upper }).Count |
                Should -Be @($rows).Count -Because $value
            ($loaded | & $queries[$value]).Upper | Should -Be $rows.Upper
        }
        ($hidden | Get-EmissionProbability)[0].Lower | Should -BeNullOrEmpty
    }
}

Describe 'Error bars' {
    It 'are the same whether the counts are a stage of their own or not' {
        $states = New-MarkovModel -TransitionMatrix (0.98, 0.02), (0.04, 0.96) | Invoke-MarkovChain -StepCount 20000 -Seed 1
        $direct = $states | New-MarkovModel -Lag 5 -SampleCount 100 -Seed 1 | Get-ImpliedTimescale
        $staged = $states | New-CountMatrix -Lag 5 | New-MarkovModel -SampleCount 100 -Seed 1 | Get-ImpliedTimescale
        $staged | Should -Be $direct
        $exact = -1 / [Math]::Log(0.94)
        $direct.Lower | Should -BeLessThan $exact
        $direct.Upper | Should -BeGreaterThan $exact
    }
}

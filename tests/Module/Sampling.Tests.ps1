BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $runs = Import-Trajectory "$Ala2/run[12].xtc" -Topology "$Ala2/ala2.pdb" -Skip 5 -Stride 2
    $clusters = $runs | Get-Feature -BackboneTorsion -CosSin | Invoke-KMeans -ClusterCount 20 -Seed 1
    $sets = $clusters | New-MarkovModel | Invoke-Pcca -SetCount 2
}

Describe 'Get-StateSample' {
    It 'draws different frames of each set, the same on any number of threads' {
        $rows = $sets | Get-StateSample -Set 1, 0 -Count 20 -Seed 1 -ThrottleLimit 1
        $rows | ForEach-Object Set | Should -Be (@(1) * 20 + @(0) * 20)
        $rows.ForEach({ $sets.DiscreteTrajectories[$_.TrajectoryIndex].ToArray()[$_.Frame] }) | Should -Be ($rows | ForEach-Object Set)
        ($rows | Group-Object Trajectory, Frame).Count | Should -Be 40
        ($sets | Get-StateSample -Set 1, 0 -Count 20 -Seed 1 -ThrottleLimit 3).Frame | Should -Be $rows.Frame
        ($sets | Get-StateSample -Set 1, 0 -Count 20 -Seed 2).Frame | Should -Not -Be $rows.Frame
    }

    It 'points to the frame in the file, and exports its atoms' {
        $row = $clusters | Get-StateSample -State 4 -Seed 1
        $file = Import-Trajectory $row.Path -Topology "$Ala2/ala2.pdb"
        $row.FileFrame | Should -Be (5 + 2 * $row.Frame)
        $row.Time | Should -Be ($file.StartTime + 4 * $row.FileFrame)
        $row | Export-Trajectory "$TestDrive/sample.pdb"
        $written = Import-Trajectory "$TestDrive/sample.pdb" | Get-Feature -BackboneTorsion
        Assert-Close $written.GetFrame(0) ($file | Get-Feature -BackboneTorsion).GetFrame($row.FileFrame) 0.01
    }

    It 'finds the part of a continued run that holds a frame' {
        Set-Content "$TestDrive/part1.txt" 0, 1, 2
        Set-Content "$TestDrive/part2.txt" 3, 4, 5
        $rows = Import-Trajectory "$TestDrive/part?.txt" -Concatenate -Skip 1 -Stride 2 | Invoke-GridClustering -BinCount 3 | Get-StateSample
        $rows.ForEach({ "$(Split-Path $_.Path -Leaf):$($_.FileFrame)" }) | Should -Be 'part1.txt:1', 'part2.txt:0', 'part2.txt:2'
    }

    It 'weights the frames of a set as at equilibrium, not as they were sampled' {
        $lumped = New-MarkovModel -TransitionMatrix (0.9, 0.1, 0), (0.9, 0.099, 0.001), (0, 0.01, 0.99) | Invoke-Pcca -SetCount 2
        $states = New-DiscreteTrajectory -State ([int[]] (@(0, 1) * 20000 + 2))
        $rows = $lumped | Get-StateSample -DiscreteTrajectory $states -Set 0 -Count 1000 -Seed 1
        Assert-Close ($rows.Where({ $_.State -eq 1 }).Count / 1000) 0.1 0.03
    }

    It 'takes the frames nearest to a centre, or to the mean without one' {
        $line = New-Trajectory -Frame 0, 1, 5, 20, 26, 29
        $rows = $line | Invoke-KMeans -InitialCenter (New-Trajectory -Frame 0, 20) | Get-StateSample -Method Nearest -Count 2
        $rows.Frame | Should -Be 1, 0, 4, 5
        Assert-Close $rows.Distance 1, 2, 1, 4
        (New-DiscreteTrajectory -State 7, 7, 7, 3, 3, 3 | Get-StateSample -Trajectory $line -Method Nearest).Frame | Should -Be 4, 1
    }

    It 'measures by the minimal RMSD where the clustering did' {
        $rows = $runs | Invoke-KCenters -ClusterCount 3 -Metric MinRmsd -Seed 1 | Get-StateSample -Method Nearest
        Assert-Close $rows.Distance 0, 0, 0 1e-3
    }

    It 'follows a pathway, and finds the centres behind a model of sets' {
        $flux = $sets.Model | Get-ReactiveFlux -From $sets.Sets[0].States[0] -To $sets.Sets[1].States[0]
        $pathway = ($flux | Get-ReactivePathway -Count 2)[1]
        $rows = $pathway | Get-StateSample
        $rows.State | Should -Be @($pathway.States)
        $rows[0].Pathway | Should -Be 1
        ($sets | New-MacrostateModel | Get-StateSample -Method Nearest).Frame | Should -Be ($sets | Get-StateSample -Method Nearest).Frame
    }

    It 'names what is missing' {
        $states = New-DiscreteTrajectory -State 0, 2, 2, 2, 5, 5, 5, 2, 9
        Get-Warning { $states | Get-StateSample -Count 2 } | Should -BeLike '2 states had fewer*0 (1), 9 (1).'
        Assert-Error { $states | New-MarkovModel 3>$null | Get-StateSample -State 0 } StateNotConnected
        Assert-Error { $states | Get-StateSample -Method Nearest } NoTrajectories
        Assert-Error { $states | Get-StateSample | Export-Trajectory "$TestDrive/none.pdb" } NoTrajectories
        Assert-Error { $sets | Get-StateSample -Set 2 } SetNotFound
        Assert-Error { $clusters | Get-StateSample -Set 0 } ConflictingParameters
    }
}

Describe 'Get-SamplingTarget' {
    It 'gives the exact variances of two states, where the eigenvalue is linear in the matrix' {
        $model = New-CountMatrix -Count (90, 10), (4, 16) | New-MarkovModel
        $rows = $model | Get-SamplingTarget
        $rows.State | Should -Be 1, 0
        Assert-Close $rows.Variance (0.2 * 0.8 / 21), (0.1 * 0.9 / 101)
        Assert-Close ($model | Get-SamplingTarget -PseudoCount 1).Variance (4.5 * 16.5 / 21 / 21 / 22), (10.5 * 90.5 / 101 / 101 / 102)
        ($model | Get-SamplingTarget -RestartCount 10).State | Should -Be (@(1) * 9 + 0)
        Assert-Error { $model | Get-SamplingTarget -Process 3 } ProcessOutOfRange
    }

    It 'adds up to the variance of process <_> in posterior samples' -ForEach 2, 3 {
        $model = New-CountMatrix -Count (9000, 300, 50), (200, 4000, 900), (20, 800, 2000) | New-MarkovModel -Estimator NonReversible -SampleCount 1000 -Seed 1
        $sampled = ((0..999).ForEach({ $model.GetSample($_) }) | Get-ImpliedTimescale -Count 2 | Where-Object Process -EQ $_ | Measure-Object Eigenvalue -StandardDeviation).StandardDeviation
        Assert-Close ([Math]::Sqrt(($model | Get-SamplingTarget -Process $_ | Measure-Object Variance -Sum).Sum) / $sampled) 1 0.07
    }

    It 'puts unconnected states first by fewest counts' {
        $model = New-DiscreteTrajectory -State 0, 2, 2, 2, 5, 5, 5, 2, 9 | New-MarkovModel 3>$null
        $rows = $model | Get-SamplingTarget -Strategy FewestCounts
        $rows.State | Should -Be 9, 0, 5, 2
        $rows[0, 1].Frame | Should -Be 8, 0
        Get-Warning { $model | Get-SamplingTarget } | Should -BeLike '*not ranked: 0, 9*'
        Assert-Error { New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) | Get-SamplingTarget } NoCounts
    }

    It 'gives frames of the ranked states to restart from' {
        $rows = $sets | Get-SamplingTarget -RestartCount 12 -Count 3 -Seed 1
        $rows.ForEach({ $clusters.DiscreteTrajectories[$_.TrajectoryIndex].ToArray()[$_.Frame] }) | Should -Be $rows.State
        $rows | Export-Trajectory "$TestDrive/restarts.pdb"
        (Import-Trajectory "$TestDrive/restarts.pdb").FrameCount | Should -Be 12
    }
}

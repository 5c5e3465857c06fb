BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Invoke-KMeans' {
    It 'finds two groups and describes them' {
        $clustering = New-Trajectory -Frame 0, 1, 2, 10, 12 -TimeStep 2ps | Invoke-KMeans -ClusterCount 2 -Seed 1
        $rows = $clustering | Get-Cluster | Sort-Object FrameCount
        $rows.Center | Should -Be 11, 1
        Assert-Close $rows.Share 0.4, 0.6
        Assert-Close $rows.Spread 1, ([Math]::Sqrt(2 / 3))
        $clustering.Inertia, $clustering.Seed, $clustering.Converged | Should -Be 4, 1, $true
        $clustering.DiscreteTrajectories[0].TimeStep | Should -Be 2
    }

    It 'gives two clusters and a warning for two distinct points' {
        $data = New-Trajectory -Frame 0, 0, 0, 10, 10, 10
        Get-Warning { $data | Invoke-KMeans -ClusterCount 3 } | Should -BeLike '*2 clusters, not 3*distinct*'
        ($data | Invoke-KMeans -ClusterCount 3 3>$null).Centers.GetColumn('Column1') | Sort-Object | Should -Be 0, 10
    }

    It 'fits on a stride and assigns every frame' {
        $clustering = New-Trajectory -Frame 0, 1, 10, 11, 0, 9 | Invoke-KMeans -InitialCenter (New-Trajectory -Frame 2, 8) -Stride 2
        $clustering.Centers.GetColumn('Column1') | Should -Be 0, 10
        $clustering.DiscreteTrajectories[0].ToArray() | Should -Be 0, 0, 1, 1, 0, 1
        $clustering.FittedFrameCount, $clustering.Inertia | Should -Be 3, 3
    }

    It 'fits on a stated subsample beyond the memory limit' {
        $data = New-Trajectory -Frame (1..1000)
        Get-Warning { $data | Invoke-KMeans -ClusterCount 2 -MemoryLimit 7200 -Seed 3 } | Should -BeLike '*subsample of 100 (seed 3)*'
        Assert-Error { $data | Invoke-KMeans -ClusterCount 2 -MemoryLimit 10 } TooLarge '*-MemoryLimit*'
    }

    It 'names what is wrong with its parameters' {
        $data = New-Trajectory -Frame 0, 1, 2
        Assert-Error { $data | Invoke-KMeans } MissingParameter '*-ClusterCount*'
        Assert-Error { $data | Invoke-KMeans -ClusterCount 2 -InitialCenter $data } ConflictingParameters '*3 frames*'
        Assert-Error { $data | Invoke-KMeans -InitialCenter (New-Trajectory -Frame (0, 1), (1, 2)) } ColumnMismatch '*-InitialCenter*'
        Assert-Error { New-Trajectory -Frame 0, 1e30, -1e30 | Invoke-KMeans -ClusterCount 2 } DistanceOverflow
        Assert-Error { $data | Get-Cluster } WrongInput '*clustering*'
    }

    It 'writes a centre into one CSV cell' {
        $row = New-Trajectory -Frame (0, 1), (1, 2) | Invoke-KMeans -ClusterCount 1 | Get-Cluster | ConvertTo-Csv | ConvertFrom-Csv
        $row.Center | Should -Be '0.5 1.5'
    }
}

Describe 'ConvertTo-DiscreteTrajectory' {
    It 'gives a tie to the lowest label' {
        (New-Trajectory -Frame 1, 5, 9 | ConvertTo-DiscreteTrajectory -Center (New-Trajectory -Frame 10, 0)).ToArray() | Should -Be 1, 0, 0
    }

    It 'keeps the order and time step of each trajectory' {
        $model = New-Trajectory -Frame 0, 10 | Invoke-KMeans -InitialCenter (New-Trajectory -Frame 0, 10)
        $assigned = (New-Trajectory -Frame 9 -TimeStep 1ps), (New-Trajectory -Frame 1 -TimeStep 2ps), (New-Trajectory -Frame 7 -TimeStep 1ps) |
            ConvertTo-DiscreteTrajectory -Model $model
        $assigned.ToArray() | Should -Be 1, 0, 1
        $assigned.TimeStep | Should -Be 1, 2, 1
    }

    It 'refuses other columns' {
        $model = New-Trajectory -Frame 0, 10 -ColumnName x | Invoke-KMeans -ClusterCount 2
        Assert-Error { New-Trajectory -Frame 1 -ColumnName y | ConvertTo-DiscreteTrajectory -Model $model } ColumnMismatch "*'y'*'x'*"
    }
}

Describe 'Clustering with frames as centres' {
    It 'k-centers reaches the outlier, and k-medoids ignores it' {
        $data = New-Trajectory -Frame 0, 1, 2, 3, 100
        ($data | Invoke-KCenters -ClusterCount 2).Centers.GetColumn('Column1') | Should -Contain 100
        ($data | Invoke-KMedoids -ClusterCount 1).Centers.GetColumn('Column1') | Should -Be 2
    }

    It 'regular space takes a frame only beyond the minimum distance' {
        $data = New-Trajectory -Frame 0, 1, 1.5, 2.5, 4
        ($data | Invoke-RegularSpaceClustering -MinimumDistance 1).Centers.GetColumn('Column1') | Should -Be 0, 1.5, 4
        Assert-Error { $data | Invoke-RegularSpaceClustering -MinimumDistance 1 -MaximumClusterCount 2 } TooManyClusters '*more than 2*'
        Assert-Error { $data | Invoke-RegularSpaceClustering -MinimumDistance 0 } InvalidNumber '*-MinimumDistance*'
    }

    It 'regular time counts through the trajectories' {
        $data = (New-Trajectory -Frame (0..4)), (New-Trajectory -Frame (5..9))
        ($data | Invoke-RegularTimeClustering -Spacing 3).Centers.GetColumn('Column1') | Should -Be 0, 3, 6, 9
        ($data | Invoke-RegularTimeClustering -Spacing 2 -Stride 2).Centers.GetColumn('Column1') | Should -Be 0, 4, 7
        ($data | Invoke-RegularTimeClustering -ClusterCount 2).Centers.GetColumn('Column1') | Should -Be 0, 5
    }

    It 'refuses the minimal RMSD of what are not coordinates' {
        Assert-Error { New-Trajectory -Frame (0, 1), (1, 2) | Invoke-KCenters -ClusterCount 2 -Metric MinRmsd } NotCoordinates '*Column1*'
    }
}

Describe 'Invoke-GridClustering' {
    BeforeAll { $data = New-Trajectory -Frame (4, 0), (0, 0), (2, 6), (0, 1) }

    It 'numbers the occupied cells, and gives an edge to the upper one' {
        $grid = $data | Invoke-GridClustering -BinCount 2, 3
        $grid.DiscreteTrajectories[0].ToArray() | Should -Be 1, 0, 2, 0
        ($grid | Get-Cluster).Center | Should -Be 1, 1, 3, 1, 3, 5
    }

    It 'assigns new data by its cells, and not to the nearest centre' {
        $grid = $data | Invoke-GridClustering -BinCount 2, 3
        $new = New-Trajectory -Frame (3, 5), (1, 2.5), (5, 0)
        ($new | ConvertTo-DiscreteTrajectory -Model $grid 3>$null).ToArray() | Should -Be 2, -1, -1
        Get-Warning { $new | ConvertTo-DiscreteTrajectory -Model $grid } | Should -BeLike '2 of 3 frames*unassigned*'
    }

    It 'takes a range, and a constant column' {
        (New-Trajectory -Frame 0.7, 0.9, 2 | Invoke-GridClustering -BinCount 2 -Minimum 0.7 -Maximum 1 3>$null).DiscreteTrajectories[0].ToArray() | Should -Be 0, 1, -1
        (New-Trajectory -Frame (0, 5), (2, 5) | Invoke-GridClustering -BinCount 2 | Get-Cluster).Center | Should -Be 0.5, 5, 1.5, 5
    }

    It 'names what is wrong with its parameters' {
        Assert-Error { $data | Invoke-GridClustering -BinCount 2, 2, 2 } ColumnMismatch '*-BinCount has 3*'
        Assert-Error { $data | Invoke-GridClustering -BinCount 2 -Minimum 5 } InvalidRange "*'Column1'*"
        Assert-Error { $data | Invoke-GridClustering -BinCount 2 -Minimum 10 -Maximum 11 } InvalidRange 'No frame*'
        Assert-Error { $data | Invoke-GridClustering -BinCount 2000000000 } TooManyClusters
    }
}

Describe 'Clustering alanine dipeptide' {
    BeforeAll { $run = Import-Trajectory "$Ala2/run1.xtc" -Topology "$Ala2/ala2.pdb" -Stride 4 }

    It 'makes split molecules whole for the minimal RMSD' {
        # The molecule is under 1 nm long; a frame split across the box is more than 0.5 nm RMSD from a whole one.
        $clustering = $run | Invoke-RegularSpaceClustering -MinimumDistance 0.4 -Metric MinRmsd
        $clustering.ClusterCount, $clustering.Centers.Topology.AtomCount | Should -Be 1, 22
        $bare = Import-Trajectory "$Ala2/run1.xtc" -Stride 4
        Get-Warning { $bare | Invoke-KCenters -ClusterCount 2 -Metric MinRmsd } | Should -BeLike '*no topology*'
        ($bare | Invoke-RegularSpaceClustering -MinimumDistance 0.4 -Metric MinRmsd 3>$null).ClusterCount | Should -BeGreaterThan 1
    }

    It 'assigns to its own centres as it did in the fit' {
        $clustering = $run | Invoke-KCenters -ClusterCount 8 -Metric MinRmsd -Seed 1
        ($run | ConvertTo-DiscreteTrajectory -Center $clustering.Centers -Metric MinRmsd).ToArray() -join ' ' |
            Should -Be ($clustering.DiscreteTrajectories[0].ToArray() -join ' ')
    }

    It 'links to the projection and the frames' {
        $tica = $run | Get-Feature -BackboneTorsion -CosSin | Invoke-Tica -Lag 1 -Dimension 2
        $clustering = $tica | Invoke-KMeans -ClusterCount 10 -Seed 1
        [object]::ReferenceEquals($clustering.Projection, $tica) | Should -BeTrue
        $clustering.DiscreteTrajectories[0].Path | Should -Be $run.Path
    }

    It 'lays a grid over the whole circle of an angle' {
        $grid = $run | Get-Feature -BackboneTorsion | Invoke-GridClustering -BinCount 2
        Assert-Close ($grid | Get-Cluster)[0].Center (-[Math]::PI / 2), (-[Math]::PI / 2) 1e-6
    }
}

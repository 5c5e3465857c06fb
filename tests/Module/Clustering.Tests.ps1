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

    It 'names what is wrong with its parameters' {
        $data = New-Trajectory -Frame 0, 1, 2
        Assert-Error { $data | Invoke-KMeans } MissingParameter '*-ClusterCount*'
        Assert-Error { $data | Invoke-KMeans -ClusterCount 2 -InitialCenter $data } ClusterCountMismatch '*3 frames*'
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

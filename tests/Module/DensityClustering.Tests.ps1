BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Invoke-DensityClustering' {
    BeforeAll {
        # With the radius 1, the populations at 0 to 6 are 8, 9, 5, 3, 4, 7 and 6; the frame at 20 is alone.
        $data = New-Trajectory -Frame (@(0) * 5 + @(1) * 3 + 2, 3, 4 + @(5) * 2 + @(6) * 4 + 20)
        $options = @{ Radius = 1; MinimumPopulation = 2; MinimumBarrier = 0 }
        $clustering = $data | Invoke-DensityClustering @options
    }

    It 'gives the merge tree of a landscape with known populations' {
        $deep, $shallow = $clustering | Get-DensityMergeTree | Sort-Object FreeEnergy
        $deep.FreeEnergy, $deep.Parent, $deep.Barrier | Should -Be 0, $null, $null
        $shallow.Parent, $shallow.Neighbor, $shallow.BranchFrameCount | Should -Be $deep.State, $deep.State, 7
        Assert-Close ($shallow.FreeEnergy, $shallow.MergeLevel, $shallow.Barrier) ([Math]::Log(9 / 7), [Math]::Log(3), [Math]::Log(7 / 3))
        $clustering.Centers.GetColumn('Column1') | Sort-Object | Should -Be 1, 5
        $clustering.Radius, $clustering.MinimumPopulation | Should -Be 1, 2
    }

    It 'assigns an isolated frame and new data to the nearest state' {
        $labels = $clustering.DiscreteTrajectories[0].ToArray()
        $labels[-1] | Should -Be $labels[-2]
        (New-Trajectory -Frame -50, 2.2, 3.8 | ConvertTo-DiscreteTrajectory -Model $clustering).ToArray() | Should -Be $labels[0], $labels[0], $labels[-1]
    }

    It 'joins a state below the minimum population or barrier to its neighbour, and says so' {
        ($data | Invoke-DensityClustering @options -MinimumPopulation 7).ClusterCount | Should -Be 2
        Get-Warning { $data | Invoke-DensityClustering @options -MinimumPopulation 8 } | Should -BeLike '*one state*'
        ($data | Invoke-DensityClustering @options -MinimumBarrier 0.84).ClusterCount | Should -Be 2
        ($data | Invoke-DensityClustering @options -MinimumBarrier 0.85 3>$null).ClusterCount | Should -Be 1
    }

    It 'connects frames only within the lumping distance' {
        $apart = $data | Invoke-DensityClustering @options -LumpingDistance 0.5 -MinimumPopulation 4 3>$null
        $apart.Centers.GetColumn('Column1') | Sort-Object | Should -Be 0, 6
        ($apart | Get-DensityMergeTree).Barrier | Should -Be $null, $null
    }

    It 'names what is wrong' {
        Assert-Error { $data | Invoke-DensityClustering -Radius 0.1 -MinimumPopulation 9 } NoCluster '*-Radius*'
        Assert-Error { $data | Invoke-DensityClustering -Radius -1 } InvalidNumber '*-Radius*'
        Assert-Error { $data | Invoke-KMeans -ClusterCount 2 | Get-DensityMergeTree } WrongInput '*KMeans*'
    }

    It 'keeps the sparse tail of the rare basin of alanine dipeptide with that basin' {
        $runs = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb"
        $basins = $runs | Get-Feature -BackboneTorsion -CosSin | Invoke-DensityClustering
        $labels = $basins.DiscreteTrajectories.ToArray()
        $phi = $runs | Get-Feature -BackboneTorsion | ForEach-Object { $_.GetColumn($_.ColumnNames[0]) }
        $positive = (0..($phi.Count - 1)).Where({ $phi[$_] -gt 0 -and $phi[$_] -lt 2.2 })
        $basins.ClusterCount | Should -Be 3
        $positive.Where({ $labels[$_] -eq 2 }).Count / $positive.Count | Should -BeGreaterThan 0.99
    }

    It 'cuts two unequal wells at the barrier, where k-means does not' {
        $density, $kMeans = & "$ProjectRoot/examples/DensityClustering.ps1" -FrameCount 10000 -Seed 1
        $density.ClusterCount | Should -Be 2
        Assert-Close $density.Border $density.TrueBorder 0.25
        Assert-Close $density.Barrier $density.TrueBarrier 0.7
        $kMeans.Border - $kMeans.TrueBorder | Should -BeGreaterThan 0.7
        $density.WrongPercent | Should -BeLessThan ($kMeans.WrongPercent / 4)
    }
}

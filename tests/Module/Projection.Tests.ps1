BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # A slow square wave beside a fast sine of larger variance.
    $runs = foreach ($run in 0..2) {
        $rows = foreach ($t in 0..299) { , @((([Math]::Floor($t / 50) + $run) % 2), (3 * [Math]::Sin(0.8 * $t + $run))) }
        New-Trajectory -Frame $rows -ColumnName slow, fast -TimeStep 10ps -Name "run$run"
    }
    $tica = $runs | Invoke-Tica -Lag 20ps
}

Describe 'Invoke-Tica' {
    It 'keeps the slow feature where Invoke-Pca keeps the wide one' {
        ($tica | Get-FeatureLoading -Count 1).Feature | Should -Be slow
        ($runs | Invoke-Pca -Dimension 1 | Get-FeatureLoading -Count 1).Feature | Should -Be fast
    }

    It 'records its parameters and its input' {
        $tica.Lag, $tica.LagTime, $tica.TimeUnit, $tica.Scaling, $tica.VarianceCutoff | Should -Be 2, 20, ps, KineticMap, 0.95
        $tica.Trajectories.Name | Should -Be run0, run1, run2
        $tica.Trajectories[1].Source | Should -Be $runs[1]
    }

    It 'gives each component a timescale and a share' {
        $rows = $tica | Get-ProjectionComponent
        $rows.Kept | Should -Be $true, $false
        Assert-Close $rows[0].Timescale (-20 / [Math]::Log($tica.Eigenvalues[0]))
        Assert-Close $rows[0].Share $tica.KeptVariance
    }

    It 'scales by the eigenvalue unless told not to' {
        $unscaled = $runs | Invoke-Tica -Lag 2 -Scaling None
        Assert-Close $tica.Trajectories[0].GetFrame(7) ($unscaled.Trajectories[0].GetFrame(7)[0] * $tica.Eigenvalues[0]) 1e-6
    }

    It 'warns when there are fewer components than asked for' {
        Get-Warning { $runs | Invoke-Tica -Lag 2 -Dimension 5 } | Should -BeLike '*only 2 components*'
    }

    It 'names a faulty argument' {
        Assert-Error { $runs | Invoke-Tica } MissingParameter
        Assert-Error { $runs | Invoke-Tica -Lag 25ps } LagNotWholeFrames
        Assert-Error { $runs | Invoke-Tica -Lag 2 -VarianceCutoff 95 } ParameterArgumentValidationError '*such as 0.95*is 95.'
        Assert-Error { $runs | Invoke-Tica -Lag 2 -VarianceCutoff 0.9 -Dimension 1 } ConflictingParameters
        Assert-Error { 'run1.xtc' | Invoke-Tica -Lag 2 } WrongInput '*String*'
        Assert-Error { $tica | Get-FeatureLoading -Component TIC3 } ColumnNotFound '*TIC1 to TIC2*'
    }
}

Describe 'Invoke-Pca' {
    BeforeAll { $trajectory = Import-Trajectory "$Ala2/run1.xtc" -Topology "$Ala2/ala2.pdb" }

    It 'with -Dihedral is the PCA of cosines and sines' {
        $dihedral = $trajectory | Get-Feature -BackboneTorsion | Invoke-Pca -Dihedral
        $plain = $trajectory | Get-Feature -BackboneTorsion -CosSin | Invoke-Pca
        Assert-Close $dihedral.Eigenvalues $plain.Eigenvalues 1e-6
        $dihedral.Covariance.ColumnNames | Should -Be $plain.Covariance.ColumnNames
    }

    It 'warns of raw torsions, but not of bond angles' {
        Get-Warning { $trajectory | Get-Feature -BackboneTorsion | Invoke-Pca } | Should -BeLike '*-Dihedral*'
        Get-Warning { $trajectory | Get-Feature -Angle 4, 6, 8 | Invoke-Pca } | Should -BeNullOrEmpty
    }
}

Describe 'Get-Covariance' {
    BeforeAll { $parts = $runs | ForEach-Object { $_ | Get-Covariance -Lag 2 } }

    It 'gives parts that fit like the whole' {
        ($parts | Get-Covariance).PairCount | Should -Be 894
        Assert-Close ($parts | Invoke-Tica).Eigenvalues $tica.Eigenvalues 1e-12
        Assert-Close ($parts | Invoke-Pca).Eigenvalues ($runs | Invoke-Pca).Eigenvalues 1e-12
        Assert-Close ($parts | Invoke-Vamp -Lag 20ps).Score ($runs | Invoke-Vamp -Lag 2).Score 1e-12
    }

    It 'gives a projection that says how to get trajectories' {
        Assert-Error { $parts | Invoke-Tica | Get-Autocorrelation } NoTrajectories '*ConvertTo-Projection*'
    }

    It 'refuses another lag, and a mix with trajectories' {
        Assert-Error { $parts | Invoke-Tica -Lag 3 } LagMismatch
        Assert-Error { $parts[0], $runs[1] | Invoke-Tica } MixedInput
        Assert-Error { $parts | Invoke-Pca -Dihedral } WrongInput '*-CosSin*'
    }
}

Describe 'ConvertTo-Projection' {
    It 'gives what the fit gave' {
        ($runs[2] | ConvertTo-Projection -Model $tica).GetColumn('TIC1') | Should -Be $tica.Trajectories[2].GetColumn('TIC1')
    }

    It 'refuses other features' {
        Assert-Error { New-Trajectory (1, 2), (3, 4) -ColumnName fast, slow | ConvertTo-Projection -Model $tica } ColumnMismatch "*'slow'*'fast'*"
    }
}

Describe 'Get-Autocorrelation' {
    It 'follows the cosine for a sine' {
        $rows = $runs | Get-Autocorrelation -Column fast -MaximumLag 60ps -Stride 2
        $rows.LagTime | Should -Be 0, 20, 40, 60
        Assert-Close $rows.Value $rows.Lag.ForEach({ [Math]::Cos(0.8 * $_) }) 0.02
    }

    It 'leaves the mean and the scale when told to' {
        $trajectory = New-Trajectory 1, 2, 6
        Assert-Close ($trajectory | Get-Autocorrelation -NoMeanRemoval -NoNormalization).Value (41 / 3), 7
        Assert-Close ($trajectory | Get-Autocorrelation -NoNormalization).Value (14 / 3), -0.5
    }
}

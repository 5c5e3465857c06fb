BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $frames = New-Trajectory -Frame 0, 0, 1, 1 -TimeStep 2ps
    $bias = 300 * 0.008314462618 * [Math]::Log(3)
    '#! FIELDS time d b.bias', '0 0 0', '2 0 0', "4 1 $bias", "6 1 $bias" | Set-Content "$TestDrive/COLVAR"
    $column = Import-Trajectory "$TestDrive/COLVAR" -Column b.bias
}

Describe 'Weights of frames' {
    It 'gives the mean and variance of weights 1, 1, 3, 3, as numbers or from a PLUMED bias' {
        $given = $frames | Get-Covariance -Weight 1, 1, 3, 3
        $biased = $frames | Get-Covariance -BiasEnergy $column -Temperature 300
        foreach ($covariance in $given, $biased) {
            Assert-Close $covariance.GetMean() 0.75 1e-6
            Assert-Close $covariance.GetVariance() (1.5 / (8 - 20 / 8)) 1e-6
            Assert-Close $covariance.EffectiveFrameCount (64 / 20) 1e-6
        }
    }

    It 'weights a surface, also that of a weighted projection unless it is raw' {
        Assert-Close ($frames | Get-FreeEnergySurface -BiasEnergy $column -Temperature 300 -BinCount 2).FreeEnergy ($bias, 0) 1e-6
        $pca = $frames | Invoke-Pca -Weight 1, 1, 3, 3
        Assert-Close ($pca | Get-FreeEnergySurface -BinCount 2).Probability (0.25, 0.75)
        Assert-Close ($pca | Get-FreeEnergySurface -BinCount 2 -Raw).Probability (0.5, 0.5)
    }

    It 'adds saved parts with their scales, one of them without any weight' {
        (1, 1, 0, 0), (0, 0, 3, 3), (0, 0, 0, 0) | ForEach-Object { $frames | Get-Covariance -Weight $_ } |
            Export-Analysis "$TestDrive/parts.emma"
        Assert-Close (Import-Analysis "$TestDrive/parts.emma" | Invoke-Pca).GetMean() 0.75
    }

    It 'names the cause of weights that cannot be used' {
        Assert-Error { $frames | Invoke-Pca -Weight 1, 2 } LengthMismatch
        Assert-Error { $frames | Invoke-Pca -Weight 1, -2, 1, 1 } InvalidWeight '*frame 1*'
        Assert-Error { $frames | Invoke-Pca -Weight 0, 0, 0, 0 } NoWeight
        Assert-Error { $frames | Invoke-Pca -Weight (New-Trajectory -Frame 1, 1, 1, 1 -TimeStep 1ps) } TimeStepMismatch
        Assert-Error { $frames | Invoke-Pca -Weight (Import-Trajectory "$TestDrive/COLVAR") } SeveralColumns
        Assert-Error { $frames | Invoke-Pca -BiasEnergy $column } MissingParameter
        Assert-Error { $frames | Invoke-Tica -Lag 1 -Reweight -Weight $column } ConflictingParameters
        Assert-Error { $frames | Get-Covariance | Invoke-Pca -Weight $column } ConflictingParameters
        Assert-Error { $frames | Get-Covariance -Lag 1 | Invoke-Tica -Reweight } WrongInput
        Assert-Error { ($frames | Get-Covariance), ($frames | Get-Covariance -Weight $column) | Invoke-Pca } WeightMismatch
    }
}

Describe 'Group-Feature' {
    It 'correlates the columns over the weighted frames' {
        # The columns are equal in the first four frames, and unrelated in the rest.
        $frames = New-Trajectory -Frame (1, 1), (-1, -1), (1, 1), (-1, -1), (9, 9), (9, -9), (-9, 9), (-9, -9) -ColumnName x, y
        ($frames | Group-Feature).Group | Select-Object -Unique | Should -HaveCount 2
        ($frames | Group-Feature -Weight 1, 1, 1, 1, 0, 0, 0, 0).Group | Select-Object -Unique | Should -HaveCount 1
    }
}

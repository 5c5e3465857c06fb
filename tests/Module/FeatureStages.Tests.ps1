BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $runs = Import-Trajectory "$Ala2/run1.xtc", "$Ala2/run2.xtc" -Topology "$Ala2/ala2.pdb" -Stride 2
    $torsions = $runs | Get-Feature -BackboneTorsion -CosSin
    $inverse = $runs | Get-Feature -Distance 'element N O' | ConvertTo-Feature -Inverse -Smooth 8ps
    $staged = $torsions | Join-Feature -With $inverse | Select-Feature -Name '*phi*', 'SIN(psi ALA2)', '1/*ALA2-O*'
}

Describe 'Stages of features' {
    It 'selects by pattern, by whole name and by position' {
        $staged[0].ColumnNames[0..2] | Should -Be 'cos(phi ALA2)', 'sin(phi ALA2)', 'sin(psi ALA2)'
        $staged[0].Dimension | Should -Be 6
        ($torsions[0] | Select-Feature -Column 4, 1).GetFrame(5) | Should -Be $torsions[0].GetFrame(5)[3, 0]
        ($torsions[0] | Select-Feature -Column 4, 'cos(phi ALA2)').GetFrame(5) | Should -Be $torsions[0].GetFrame(5)[3, 0]
    }

    It 'saves every stage' {
        $staged | Export-Analysis "$TestDrive/staged.emma"
        $again = Import-Analysis "$TestDrive/staged.emma"
        $again[1].ColumnNames | Should -Be $staged[1].ColumnNames
        $again[1].GetFrame(700) | Should -Be $staged[1].GetFrame(700)
        (Get-Item "$TestDrive/staged.emma").Length | Should -BeLessThan 20kb
    }

    It 'saves listed pairs, centres and the torsions of chosen residues' {
        $listed = $runs[0] | Get-Feature -Pair (4, 14), (1, 18) -CenterDistance 'resid 0', 'resid 2' -BackboneTorsion -Residue 'resid 1'
        $listed | Export-Analysis "$TestDrive/listed.emma"
        $again = Import-Analysis "$TestDrive/listed.emma"
        $again.ColumnNames | Should -Be $listed.ColumnNames
        $again.GetFrame(700) | Should -Be $listed.GetFrame(700)
        $listed.Dimension | Should -Be 5
    }

    It 'writes every stage into the script of a report' {
        $sets = $staged | Invoke-KMeans -ClusterCount 10 -Seed 1 | New-MarkovModel -Lag 5 | Invoke-Pcca -SetCount 2
        $sets | Export-Report "$TestDrive/report.html"
        $html = Get-Content "$TestDrive/report.html" -Raw
        $script = [Net.WebUtility]::HtmlDecode([regex]::Match($html, '(?s)<pre>(.*)</pre>').Groups[1].Value)
        $lines = $script -split "`n"
        $last = [array]::FindIndex($lines, [Predicate[string]] { $args[0] -like '*Select-Feature*' })
        $again = & ([scriptblock]::Create(($lines[0..$last] + $lines[$last].Split(' ')[0]) -join "`n"))
        $again[1].GetFrame(700) | Should -Be $staged[1].GetFrame(700)
    }

    It 'passes the stages into a job and back' {
        $back = Invoke-TrajectoryJob -LiteralPath "$Ala2/run1.xtc" -ArgumentList $staged[0] -ScriptBlock {
            $args[0] | ConvertTo-Feature -Smooth 2
        }
        $back.GetFrame(9) | Should -Be ($staged[0] | ConvertTo-Feature -Smooth 2).GetFrame(9)
    }

    It 'warns if smoothing spans a whole run' {
        $WarningPreference = 'Continue'
        $short = New-Trajectory -Frame (1, 2, 4, 8, 16, 32)
        Get-Warning { $short | ConvertTo-Feature -Smooth 3 } | Should -BeLike '*all 6 frames*'
        Get-Warning { $short | ConvertTo-Feature -Smooth 1 } | Should -BeNullOrEmpty
    }

    It 'groups features and their covariances alike' {
        $rows = $inverse | Group-Feature
        $rows | Should -HaveCount 6
        ($inverse | Get-Covariance | Group-Feature).Group | Should -Be $rows.Group
    }

    It 'refuses what has no meaning' {
        Assert-Error { $torsions | Select-Feature -Name 'chi*' } ColumnNotFound '*cos(phi ALA2)*'
        Assert-Error { $torsions | Select-Feature -Column 0 } ColumnNotFound '*1 to 4*'
        Assert-Error { $torsions | Select-Feature } MissingParameter
        Assert-Error { $torsions | Join-Feature -With $inverse[1, 0] } OrderMismatch
        Assert-Error { $torsions | ConvertTo-Feature -Inverse } NotInvertible
        Assert-Error { $runs | ConvertTo-Feature -Smooth 2 } WrongInput '*Get-Feature*'
        Assert-Error { $inverse | Group-Feature -Threshold 50 } InvalidNumber
    }
}

Describe 'Mutants' {
    BeforeAll {
        Set-Content "$TestDrive/mutant.pdb" ((Get-Content "$Ala2/ala2.pdb") -replace 'ALA', 'GLY')
        $mutant = Import-Trajectory "$Ala2/run2.xtc" -Topology "$TestDrive/mutant.pdb" -Stride 2
        $mixed = $torsions[0], ($mutant | Get-Feature -BackboneTorsion -CosSin)
        $tica = $torsions | Invoke-Tica -Lag 1
        $clusters = $torsions | Invoke-KMeans -ClusterCount 5 -Seed 1
    }

    It 'gives the numbers of unrenamed data' {
        ($mixed | Invoke-Tica -Lag 1).Eigenvalues | Should -Be $tica.Eigenvalues
        ($mixed | Invoke-KMeans -ClusterCount 5 -Seed 1).Inertia | Should -Be $clusters.Inertia
        ($mixed[1] | ConvertTo-Projection -Model $tica).GetFrame(3) | Should -Be $tica.Trajectories[1].GetFrame(3)
    }

    It 'warns once in <_>' -ForEach @(
        '$mixed | Invoke-Tica -Lag 1'
        '$mixed | Invoke-KMeans -ClusterCount 5 -Seed 1'
        '$mixed[1, 1] | ConvertTo-Projection -Model $tica'
        '$mixed | ConvertTo-DiscreteTrajectory -Model $clusters'
        '$mixed.ForEach({ $_ | Get-Covariance -Lag 1 }) | Invoke-Tica'
        '$runs[0], $mutant | Invoke-MarkovAnalysis -ClusterCount 10 -SampleCount 0 -Seed 1'
    ) {
        $warnings = @(Get-Warning ([scriptblock]::Create("$_ -WarningAction Continue")))
        $warnings -like '*ALA2/GLY2*' | Should -HaveCount 1
    }
}

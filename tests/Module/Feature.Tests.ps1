BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $runs = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb"
}

Describe 'Select-Atom' {
    It 'takes a topology, its file or trajectories' {
        (Import-Topology "$Ala2/ala2.pdb" | Select-Atom 'name N').Index | Should -Be 6, 16
        (Select-Atom 'name N' -Topology "$Ala2/ala2.pdb").Index | Should -Be 6, 16
        ($runs | Select-Atom 'name N').Index | Should -Be 6, 16
    }

    It 'explains a selection that matches nothing' {
        Assert-Error { $runs | Select-Atom 'name ca' } EmptySelection '*try name CA*'
    }
}

Describe 'Get-Feature' {
    # Files and scripts are written from one list of options, which FeatureOptionTests follows into both.
    It 'saves exactly its parameters' {
        $runs[0] | Get-Feature -BackboneTorsion | Export-Analysis "$TestDrive/options.emma"
        [IO.Compression.ZipFile]::ExtractToDirectory("$TestDrive/options.emma", "$TestDrive/options")
        $record = (Get-Content "$TestDrive/options/analysis.json" -Raw | ConvertFrom-Json).objects | Where-Object type -EQ features
        $saved = $record.PSObject.Properties.Name | Where-Object { $_ -notin 'type', 'topology', 'box', 'resolved' }

        $command = (Get-Command Get-Feature).ImplementingType
        $parameters = $command.GetProperties() | Where-Object DeclaringType -EQ $command | ForEach-Object Name
        $parameters | Should -Contain NoPeriodic
        $saved | Sort-Object | Should -Be ($parameters | Sort-Object)
    }

    It 'gives the torsions that MDTraj 1.9.7 does' {
        $features = $runs | Get-Feature -BackboneTorsion -CosSin
        $features.Name | Should -Be $runs.Name
        $features[0].TimeStep | Should -Be 4
        Assert-Close ($features[0].GetFrame($features[0].FrameCount - 1) | Sort-Object) (-0.9495082, -0.7628242, -0.6466059, 0.3137420) 1e-5
    }

    It 'takes a dihedral as indices, lists of them, selections or atoms' {
        $phi, $psi = ($runs[0] | Get-Feature -BackboneTorsion).GetFrame(5)
        ($runs[0] | Get-Feature -Dihedral 4, 6, 8, 14).GetFrame(5) | Should -Be $phi
        ($runs[0] | Get-Feature -Dihedral (4, 6, 8, 14), (6, 8, 14, 16)).GetFrame(5) | Should -Be $phi, $psi
        ($runs[0] | Get-Feature -Dihedral 'resid 0 and name C', 6, 'name CA', 14).GetFrame(5) | Should -Be $phi
        ($runs[0] | Get-Feature -Dihedral 'index 4 6 8 14', 'index 6 8 14 16').GetFrame(5) | Should -Be $phi, $psi
        ($runs[0] | Get-Feature -Dihedral ($runs[0] | Select-Atom 'index 6 8 14 16')).GetFrame(5) | Should -Be $psi
    }

    It 'uses the box unless told not to' {
        $ends = @{ Distance = 'name CH3' }
        (($runs[0] | Get-Feature @ends).ToArray() | ForEach-Object { $_ } | Measure-Object -Maximum).Maximum | Should -BeLessThan 0.9
        (($runs[0] | Get-Feature @ends -NoPeriodic).ToArray() | ForEach-Object { $_ } | Measure-Object -Maximum).Maximum | Should -BeGreaterThan 2
    }

    It 'takes the reference as a file, a topology or a trajectory' {
        $default = ($runs[1] | Get-Feature -Rmsd heavy).GetFrame(9)
        $default | Should -BeGreaterThan 0.01
        foreach ($reference in "$Ala2/ala2.pdb", (Get-Item "$Ala2/ala2.pdb"), (Import-Topology "$Ala2/ala2.pdb" -Select heavy)) {
            ($runs[1] | Get-Feature -Rmsd heavy -Reference $reference).GetFrame(9) | Should -Be $default
        }
        $later = Import-Trajectory "$Ala2/run2.xtc" -Skip 9
        Assert-Close ($runs[1] | Get-Feature -Rmsd heavy -Reference $later).GetFrame(9) 0 1e-6
    }

    It 'names what is missing' {
        Assert-Error { $runs | Get-Feature } MissingParameter
        Assert-Error { $runs | Get-Feature -DistanceTo all } ConflictingParameters '*-Distance*'
        Assert-Error { $runs | Get-Feature -SidechainTorsion } NoTorsions
        Assert-Error { $runs | Get-Feature -Rmsd all -Reference $runs } WrongInput
        Assert-Error { Import-Trajectory "$Ala2/run1.xtc" | Get-Feature -BackboneTorsion } TopologyRequired '*-Topology*'
    }

    It 'warns of a cutoff that looks like angstroms' {
        Get-Warning { $runs | Get-Feature -Distance heavy -ContactCutoff 4.5 } | Should -BeLike '*0.45*'
    }
}

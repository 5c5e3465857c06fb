BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Push-Location $TestDrive
    Set-Content groups.ndx '[ Ends ]', '2 19', '[ Nitrogens ]', '7 17'
}

AfterAll { Pop-Location }

Describe 'Index groups' {
    It 'come with the trajectory or with its topology' {
        $topology = Import-Topology "$Ala2/ala2.pdb" -Index groups.ndx
        $topology.GroupNames | Should -Be 'Ends', 'Nitrogens'
        $withTopology = Import-Trajectory "$Ala2/run1.xtc" -Topology $topology -Select 'group Nitrogens'
        $withIndex = Import-Trajectory "$Ala2/run1.xtc" -Topology "$Ala2/ala2.pdb" -Index groups.ndx -Select 'group Nitrogens'
        $withTopology.Topology.Atoms.Name | Should -Be 'N', 'N'
        $withIndex.GetFrame(3) | Should -Be $withTopology.GetFrame(3)
    }

    It 'need atoms, and are not overwritten' {
        Assert-Error { Import-Trajectory "$Ala2/run1.xtc" -Index groups.ndx } TopologyRequired '*-Index*'
        $run = Import-Trajectory "$Ala2/ala2.pdb" -Index groups.ndx
        { $run | Export-Trajectory groups.ndx -Format Text } | Should -Throw
        Get-Content groups.ndx -First 1 | Should -Be '[ Ends ]'
    }

    It 'reach a job, with the atoms that hold a molecule together' {
        $topology = Import-Topology "$Ala2/ala2.pdb" -Index groups.ndx
        $inJob = Invoke-TrajectoryJob "$Ala2/run1.xtc" -ScriptBlock {
            Import-Trajectory $_ -Topology $using:topology -Select 'group Ends' | Get-Feature -Distance 'group Ends'
        }
        $whole = Import-Trajectory "$Ala2/run1.xtc" -Topology $topology | Get-Feature -Distance 'index 1 18' -NearestImage
        $name = $whole.ColumnNames[0]
        Assert-Close $inJob.GetColumn($name)[0..200] $whole.GetColumn($name)[0..200] 1e-5
    }
}

Describe 'The table of atoms' {
    It 'shows insertion codes' {
        Set-Content inserted.pdb 'ATOM      1  CA  VAL A 163A      0.000   0.000   0.000  1.00  0.00           C'
        Import-Topology inserted.pdb | Select-Atom 'resSeq 163A' | Out-String | Should -Match ' 163A '
    }
}

Describe 'Get-Feature -NearestImage' {
    It 'is refused where it has no effect' {
        $run = Import-Trajectory "$Ala2/ala2.pdb"
        Assert-Error { $run | Get-Feature -BackboneTorsion -NearestImage } ConflictingParameters '*no effect*'
        Assert-Error { $run | Get-Feature -Distance heavy -NearestImage -NoPeriodic } ConflictingParameters '*one of them*'
    }
}

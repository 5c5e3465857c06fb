BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $runs = Import-Trajectory "$Ala2/run[12].xtc" -Topology "$Ala2/ala2.pdb" -Stride 100
    $length = $runs[0].FrameCount
}

Describe 'Export-Trajectory' {
    It 'writes several trajectories to a folder, in their own format or another' {
        ($runs | Export-Trajectory "$TestDrive/same" -PassThru).Name | Should -Be 'run1.xtc', 'run2.xtc'
        ($runs | Export-Trajectory "$TestDrive/other" -Format Pdb -PassThru).Name | Should -Be 'run1.pdb', 'run2.pdb'
        Assert-Close (Import-Trajectory "$TestDrive/other/run2.pdb").GetFrame(7) $runs[1].GetFrame(7) 1e-6
    }

    It 'joins trajectories only on request' {
        Assert-Error { $runs | Export-Trajectory "$TestDrive/all.xtc" } SeveralTrajectories '*-Concatenate*'
        $runs | Export-Trajectory "$TestDrive/all.xtc" -Concatenate
        $all = Import-Trajectory "$TestDrive/all.xtc" -WarningAction Stop
        $all.TimeStep | Should -Be 400
        $all.GetFrame($length + 3) | Should -Be $runs[1].GetFrame(3)
    }

    It 'makes molecules whole' {
        $runs[0] | Export-Trajectory "$TestDrive/whole.pdb" -Whole
        $plain = Import-Trajectory "$TestDrive/whole.pdb" | Get-Feature -Distance 'name CH3' -NoPeriodic
        Assert-Close $plain.GetColumn($plain.ColumnNames[0]) ($runs[0] | Get-Feature -Distance 'name CH3').GetColumn($plain.ColumnNames[0]) 1e-5
    }

    It 'aligns onto a reference' {
        $runs[0] | Export-Trajectory "$TestDrive/fit.pdb" -Align backbone -Reference $runs[1]
        $positions = $runs[0] | Get-Feature -Position all -Align backbone -Reference $runs[1]
        Assert-Close (Import-Trajectory "$TestDrive/fit.pdb").GetFrame(11) $positions.GetFrame(11) 6e-5
    }

    It 'writes features that Import-Csv reads' {
        $features = $runs[0] | Get-Feature -BackboneTorsion
        $features | Export-Trajectory "$TestDrive/torsions.out" -Format Csv -TimeColumn
        $row = (Import-Csv "$TestDrive/torsions.out")[2]
        $row.'time (ps)' | Should -Be 800
        [float] $row.'psi ALA2' | Should -Be $features.GetFrame(2)[1]
    }

    It 'writes the structures behind rows of features or states' {
        $torsions = $runs | Get-Feature -BackboneTorsion
        $rows = $torsions | Get-TrajectoryFrame | Where-Object 'psi ALA2' -LT 0 | Sort-Object 'psi ALA2'
        $rows | Export-Trajectory "$TestDrive/picked.pdb"
        Assert-Close (Import-Trajectory "$TestDrive/picked.pdb" | Get-Feature -BackboneTorsion).GetColumn('psi ALA2') $rows.'psi ALA2' 1e-4
        ($rows[0] | ConvertTo-Json | ConvertFrom-Json).PSObject.Properties.Name | Should -Be 'Trajectory', 'Frame', 'Time', 'phi ALA2', 'psi ALA2', 'TimeUnit'

        $row = $torsions | Invoke-KMeans -ClusterCount 2 -Seed 1 | Get-TrajectoryFrame -Frame 5 | Select-Object -Last 1
        $row | Export-Trajectory "$TestDrive/state.xtc"
        (Import-Trajectory "$TestDrive/state.xtc").GetFrame(0) | Should -Be $runs[1].GetFrame(5)
        Assert-Error { $row, $runs[0] | Export-Trajectory "$TestDrive/mixed.xtc" } MixedInput
    }

    It 'never replaces its source, topology or reference' {
        $folder = (New-Item "$TestDrive/own" -ItemType Directory).FullName
        Copy-Item "$Ala2/run1.xtc", "$Ala2/ala2.pdb" $folder
        $own = Import-Trajectory "$folder/run1.xtc" -Topology "$folder/ala2.pdb"
        Assert-Error { $own | Export-Trajectory "$folder/run1.xtc" } OutputIsInput
        Assert-Error { $own | Export-Trajectory $folder } OutputIsInput
        Assert-Error { $own | Get-Feature -BackboneTorsion | Export-Trajectory "$folder/ala2.pdb" -Format Csv } OutputIsInput
        Assert-Error { $runs[0] | Export-Trajectory "$folder/ala2.pdb" -Align all -Reference "$folder/ala2.pdb" } OutputIsInput
        (Get-FileHash "$folder/run1.xtc", "$folder/ala2.pdb").Hash | Should -Be (Get-FileHash "$Ala2/run1.xtc", "$Ala2/ala2.pdb").Hash
    }

    It 'obeys -NoClobber and -WhatIf' {
        Set-Content "$TestDrive/kept.dcd" old
        Assert-Error { $runs[0] | Export-Trajectory "$TestDrive/kept.dcd" -NoClobber } FileExists
        $runs | Export-Trajectory "$TestDrive/never" -WhatIf
        "$TestDrive/never" | Should -Not -Exist
    }

    It 'refuses what it cannot write or would ignore' {
        Assert-Error { $runs[0] | Export-Trajectory "$TestDrive/a.trr" } UnknownFormat
        Assert-Error { $runs | Get-Feature -BackboneTorsion | Export-Trajectory "$TestDrive/features" } UnknownFormat '*-Format*'
        Assert-Error { $runs[0] | Get-Feature -BackboneTorsion | Export-Trajectory "$TestDrive/a.xtc" } NotCoordinates
        Assert-Error { $runs[0] | Export-Trajectory "$TestDrive/a.xtc" -Reference $runs[1] } ConflictingParameters
        Assert-Error { 1 | Export-Trajectory "$TestDrive/a.xtc" } WrongInput
    }
}

Describe 'Export-Trajectory -PerFrame' {
    It 'gives each sampled frame a <Format> file, in the order of the rows' -ForEach @{ Format = 'Gro'; Extension = 'gro' }, @{ Format = 'NetCdfRestart'; Extension = 'ncrst' } {
        $source = Import-Trajectory "$Ala2/run1.xtc" -Topology "$Ala2/ala2.pdb" -Stride 500
        $rows = $source | Get-TrajectoryFrame | Sort-Object Frame -Descending | Select-Object -First 11
        $files = $rows | Export-Trajectory "$TestDrive/$Format" -PerFrame -Format $Format -PassThru
        $files[0, 10].Name | Should -Be "frames_00.$Extension", "frames_10.$Extension"
        Assert-Close (Import-Trajectory $files[3]).GetFrame(0) $source.GetFrame($rows[3].Frame) 1e-5
        Assert-Error { $rows | Export-Trajectory "$TestDrive/one.$Extension" -PerFrame } SeveralFrames '*folder*'
    }
}

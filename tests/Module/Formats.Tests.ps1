BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Copy-Item "$ProjectRoot/tests/EmmaPS.Core.Tests/Formats/Fixtures/*" $TestDrive -Include ala2.*, chains.*, groups.h5md, records.cif
    Push-Location $TestDrive
    $expected = (Import-Trajectory ala2.trr -Topology ala2.pdb | Get-Feature -BackboneTorsion).GetFrame(10)
}

AfterAll { Pop-Location }

Describe 'The formats of other programs' {
    It 'gives the same torsions from <File>, at once and from a saved analysis' -ForEach @(
        @{ File = 'ala2.h5'; Options = @{} }
        @{ File = 'ala2.h5md'; Options = @{ Topology = 'ala2.h5' } }
        @{ File = 'ala2.nc4'; Options = @{ Topology = 'ala2.pdb'; Format = 'NetCdf' } }
        @{ File = 'ala2.mdcrd'; Options = @{ Topology = 'ala2.pdb' } }
    ) {
        $torsions = Import-Trajectory $File @Options -Select 'not element H' | Get-Feature -BackboneTorsion
        $torsions | Export-Analysis "$File.emma"
        foreach ($found in $torsions.GetFrame(10), (Import-Analysis "$File.emma").GetFrame(10)) {
            [Math]::Abs($found[0] - $expected[0]) + [Math]::Abs($found[1] - $expected[1]) | Should -BeLessThan 1e-4
        }
    }

    It 'saves what a text trajectory takes from its topology, and the group of an H5MD file' {
        $lines = @('title') + @('   1.000' * 10) * 6 + '  30.000  31.000  32.000'
        Set-Content twenty.trj ($lines + $lines[1..7])
        $twenty = Import-Trajectory twenty.trj -Topology (Import-Topology ala2.pdb -Select 'index 0 to 19')
        $twenty, (Import-Trajectory groups.h5md -ArrayName even) | Export-Analysis both.emma
        $text, $group = Import-Analysis both.emma
        $text | Export-Trajectory twenty.pdb
        (Get-Content twenty.pdb) -match '^CRYST1' | Should -BeLike '*30.000   31.000   32.000  80.00  70.00  60.00*'
        $text.FrameCount, $text.Dimension, $group.GetFrame(10).Count | Should -Be 2, 60, 9
    }

    It 'takes a .tpr file as a topology, as atoms to select from, and as a reference' {
        (Select-Atom 'segid Protein_chain_B and name CA' -InputObject chains.tpr).Index | Should -Be 1, 4, 6, 9
        $rmsd = Import-Trajectory chains.gro -Topology chains.tpr | Get-Feature -Rmsd 'index 0 to 4' -Reference chains.tpr
        $rmsd.GetFrame(0)[0] | Should -BeLessThan 1e-3
    }

    It 'reads them in the shards of a job' {
        $runs = Invoke-TrajectoryJob -Path ala2.h5md, ala2.mdcrd -ShardCount 1 -ScriptBlock {
            $input | Import-Trajectory -Topology ala2.h5 | Get-Feature -BackboneTorsion
        }
        $runs.ForEach({ [Math]::Abs($_.GetFrame(10)[0] - $expected[0]) -lt 1e-4 }) | Should -Be $true, $true
    }

    It 'reads them in the EMMA commands, in the unit of the file' {
        foreach ($file in 'ala2.nc', 'ala2.h5md', 'ala2.mdcrd') {
            mm_cluster -i $file -algorithm regulartemporal -spacing 5 -o "$file.centres" 3>$null 6>$null | Out-Null
            $first = (Import-Trajectory "$file.centres").GetFrame(0)[0]
            [Math]::Abs($first - 12.9) | Should -BeLessThan 1e-4 -Because $file
        }
    }
}

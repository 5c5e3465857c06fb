BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Push-Location $TestDrive
}

AfterAll { Pop-Location }

Describe 'Import-Trajectory' {
    It 'takes the time step from the file and multiplies it by the stride' {
        $runs = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/*.pdb" -Select 'name CA' -Skip 1 -Stride 5
        $runs.Name | Should -Be 'run1.xtc', 'run2.xtc', 'run3.xtc', 'run4.xtc'
        $runs[0].FrameCount, $runs[0].Dimension, $runs[0].TimeStep, $runs[0].TimeUnit, $runs[0].StartTime | Should -Be 1200, 3, 20, 'ps', 4
    }

    It 'lets -TimeStep replace the time of the file' {
        $run = Import-Trajectory "$Ala2/run1.xtc" -TimeStep 0.1ns -Stride 3
        $run.TimeStep, $run.TimeUnit | Should -Be 0.3, 'ns'
    }

    It 'takes a topology as an object, a file or the trajectory itself' {
        foreach ($topology in (Import-Topology "$Ala2/ala2.pdb"), (Get-Item "$Ala2/ala2.pdb")) {
            (Import-Trajectory "$Ala2/run1.xtc" -Topology $topology).ColumnNames[0] | Should -Be 'x ACE1-CH3'
        }
        (Import-Trajectory "$Ala2/ala2.pdb" -Select 'element O').Dimension | Should -Be 6
        (Import-Topology "$Ala2/ala2.pdb" -Select 'not element H').AtomCount | Should -Be 10
    }

    It 'reads piped files with awkward names in natural order' {
        $null = New-Item 'ä b' -ItemType Directory
        '[10].txt', '[2].txt' | ForEach-Object { Set-Content -LiteralPath "ä b/$_" '1.5' }
        (Get-ChildItem 'ä b' | Import-Trajectory).Name | Should -Be '[2].txt', '[10].txt'
    }

    It 'writes nothing if one file is unreadable' {
        Set-Content broken.xtc 'not a trajectory'
        $seen = [System.Collections.Generic.List[object]]::new()
        Assert-Error { Import-Trajectory "$Ala2/run1.xtc", broken.xtc | ForEach-Object { $seen.Add($_) } } WrongFormat '*broken.xtc*'
        $seen.Count | Should -Be 0
    }

    It 'reads the same numbers under a German culture' {
        Set-Content german.csv 'x;y', '1,5;2', '0,25;1e3' -Encoding unicode
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            $table = Import-Trajectory german.csv
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
        $table.GetColumn('x') + $table.GetColumn('y') | Should -Be 1.5, 0.25, 2, 1000
    }

    It 'warns of an undeclared time column until told what it is' {
        Set-Content timed.txt '0 5', '1 3', '2 8'
        Get-Warning { Import-Trajectory timed.txt } | Should -BeLike '*-TimeColumn*'
        Get-Warning { Import-Trajectory timed.txt -TimeColumn:$false } | Should -BeNullOrEmpty
        (Import-Trajectory timed.txt -TimeColumn).Dimension | Should -Be 1
    }

    It 'refuses a skip past the end' {
        Assert-Error { Import-Trajectory "$Ala2/run1.xtc" -Skip 6001 } NoFrames '*6,001 frames*'
    }
}

Describe 'Get-TrajectoryFrame' {
    It 'gives a row per frame with its time' {
        $rows = New-Trajectory (1, 2), (3, 4), (5, 6), (7, 8) -ColumnName x, y -TimeStep 0.1ns | Get-TrajectoryFrame -Frame 0, -1 -Column y
        $rows | ConvertTo-Csv -UseQuotes Never | Should -Be 'Trajectory,Frame,Time,y,TimeUnit', 'frames,0,0,2,ns', 'frames,3,0.3,8,ns'
        (New-DiscreteTrajectory 4, -1 | Get-TrajectoryFrame).State | Should -Be 4, -1
        Assert-Error { New-Trajectory 1, 2 | Get-TrajectoryFrame -Frame 2 } FrameOutOfRange
    }

    It 'tells repeated column names apart' {
        $frames = New-Trajectory (, (1, 2)) -ColumnName x, x -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*-ColumnName*'x_2'*"
        ($frames | Get-TrajectoryFrame -Column x_2).x_2 | Should -Be 2
    }

    It 'keeps names from becoming formulas or hiding each other' {
        $row = New-Trajectory (, (1..7)) -ColumnName '=1+1', ' @x', 'time', 'a', 'A', 'Count', 'psobject' -Name '-run' | Get-TrajectoryFrame
        $row.PSObject.Properties.Name | Should -Be 'Trajectory', 'Frame', 'Time', '_=1+1', '_ @x', 'time_2', 'a', 'A_2', 'Count_2', 'psobject_2', 'TimeUnit'
        $row.Trajectory | Should -Be '_-run'
    }
}

Describe 'Export-DiscreteTrajectory' {
    It 'writes <_> that reads back' -ForEach 'states.txt', 'states.npy' {
        New-DiscreteTrajectory 3, -1, 2000000001 | Export-DiscreteTrajectory $_
        (Import-DiscreteTrajectory $_).ToArray() | Should -Be 3, -1, 2000000001
    }

    It 'gives each of several trajectories its own file inside the folder' {
        $several = 'a', 'A', '../b' | ForEach-Object { New-DiscreteTrajectory 0, 1 -Name $_ }
        $several | Export-DiscreteTrajectory several -WhatIf
        'several' | Should -Not -Exist
        $several | Export-DiscreteTrajectory several
        @(Get-ChildItem several -Force).Count | Should -Be 3
        Assert-Error { $several | Export-DiscreteTrajectory several.txt } SeveralTrajectories
    }

    It 'does not overwrite its input' {
        Set-Content own.txt 0, 1, 2
        Assert-Error { Import-DiscreteTrajectory own.txt -Stride 2 | Export-DiscreteTrajectory own.txt } OutputIsInput
    }
}

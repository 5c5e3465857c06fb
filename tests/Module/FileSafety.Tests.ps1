BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Push-Location $TestDrive
    Copy-Item "$Ala2/run[12].xtc", "$Ala2/ala2.pdb" .
    $runs = Import-Trajectory run*.xtc -Topology ala2.pdb -Stride 100
    $labels = (New-DiscreteTrajectory 0, 1 -Name first), (New-DiscreteTrajectory 1, 2 -Name second)
}

AfterAll { Pop-Location }

Describe 'The files behind a saved analysis' {
    BeforeAll {
        $null = New-Item before, elsewhere -ItemType Directory
        Copy-Item run1.xtc, ala2.pdb before
        Copy-Item ala2.pdb before/reference.pdb
        Set-Content before/states.txt 0, 1, 1, 0
        Import-Trajectory before/run1.xtc -Topology before/ala2.pdb -Select 'not element H' -Stride 20 |
            Get-Feature -Position all -Reference before/reference.pdb | Invoke-KMeans -ClusterCount 4 -Seed 1 |
            New-MarkovModel -Lag 1 | Invoke-Pcca -SetCount 2 -WarningAction Ignore | Export-Analysis before/sets.emma
        Import-DiscreteTrajectory before/states.txt | Export-Analysis before/states.emma
        Move-Item before after
    }

    It 'keep <_> after their folder has moved' -ForEach 'ala2.pdb', 'reference.pdb', 'run1.xtc' {
        $path = "after/$_"
        $sets = Import-Analysis after/sets.emma
        Assert-Error { $sets | Get-StateSample -Set 0 -Count 2 -Seed 1 | Export-Trajectory $path } OutputIsInput
        Assert-Error { $sets | Export-Matrix $path -Format Sets } OutputIsInput
        Assert-Error { $sets | Export-Analysis $path } OutputIsInput
        Assert-Error { $sets | Export-Report $path } OutputIsInput
    }

    It 'keep a file of labels that has moved' {
        Assert-Error { Import-Analysis after/states.emma | Export-DiscreteTrajectory after/states.txt } OutputIsInput
    }

    It 'are not mistaken for others of the same name beside an analysis file that has moved alone' {
        Import-Topology ala2.pdb | Export-Analysis atoms.emma
        Move-Item atoms.emma elsewhere
        Set-Content elsewhere/ala2.pdb other
        (Import-Analysis elsewhere/atoms.emma).Path | Should -Be (Convert-Path ala2.pdb)
    }
}

Describe 'Aligned frames' {
    It 'have no box in <_>, so their distances read back' -ForEach 'xtc', 'dcd', 'pdb' {
        $runs[0] | Export-Trajectory "aligned.$_" -Align backbone
        $back = Import-Trajectory "aligned.$_" -Topology ala2.pdb -WarningAction Ignore
        $back | Export-Trajectory copy.pdb -WarningAction Ignore
        Select-String CRYST1 copy.pdb | Should -BeNullOrEmpty
        Assert-Close ($back | Get-Feature -Distance all).GetFrame(9) ($runs[0] | Get-Feature -Distance all).GetFrame(9) 2e-3
    }

    It 'differ in that from whole ones' {
        $runs[0] | Export-Trajectory whole.pdb -Whole
        Select-String CRYST1 whole.pdb | Should -HaveCount $runs[0].FrameCount
    }
}

Describe 'A file that is named twice' {
    It 'is imported twice, with one warning' {
        Import-Trajectory run1.xtc, run*.xtc -WarningVariable warnings -WarningAction SilentlyContinue | Should -HaveCount 3
        $warnings | Should -HaveCount 1
        "$warnings" | Should -BeLike '*more than once*run1.xtc*'
        "$warnings" | Should -Not -BeLike '*run2.xtc*'
    }

    It 'is known under any spelling, and told from another of its name' {
        $null = New-Item twice -ItemType Directory
        Set-Content a.txt, b.txt, twice/a.txt -Value 0, 1
        Get-Warning { Import-DiscreteTrajectory twice/../a.txt, b.txt, ?.txt } | Should -BeLike '*a.txt*b.txt*'
        Get-Warning { Import-DiscreteTrajectory a.txt, twice/a.txt } | Should -BeNullOrEmpty
    }
}

Describe 'The extension of an output' {
    It 'keeps <_> from becoming a folder' -ForEach 'all.npz', 'all.csv', 'all.TRR', 'all.h5', 'all.txt.gz', 'all.xvg' {
        $path = $_
        Assert-Error { $labels | Export-DiscreteTrajectory $path } SeveralTrajectories
        Assert-Error { $runs | Export-Trajectory $path } SeveralTrajectories
        $path | Should -Not -Exist
    }

    It 'leaves folders their dots' {
        $labels | Export-DiscreteTrajectory lag0.5 -PassThru | Should -HaveCount 2
        $runs | Export-Trajectory wanted.xtc/ -PassThru | Should -HaveCount 2
    }

    It 'keeps text out of <_>' -ForEach 'one.npz', 'one.h5', 'one.xlsx' {
        $path = $_
        Assert-Error { $labels[0] | Export-DiscreteTrajectory $path } UnsupportedFormat
        Assert-Error { 1, 2 | Export-Matrix $path } UnsupportedFormat
    }

    It 'gives a matrix commas or tabs, and no header' {
        $model = New-MarkovModel -TransitionMatrix (0.75, 0.25, 0), (0.25, 0.5, 0.25), (0, 0.5, 0.5)
        $model | Export-Matrix T.csv
        Get-Content T.csv | Should -Be '0.75,0.25,0', '0.25,0.5,0.25', '0,0.5,0.5'
        (Import-Matrix T.csv).ToArray()[2] | Should -Be 0, 0.5, 0.5
        $model | Export-Matrix T.tsv
        (Get-Content T.tsv)[0] | Should -Be "0.75`t0.25`t0"
        Assert-Error { $model | Export-Matrix T.csv -Format Sparse } ConflictingParameters
    }

    It 'gives pairs and sets commas that are not read as decimal ones' {
        (1, 5), (2, 1e-20) | Export-Matrix pairs.csv
        (Import-Matrix pairs.csv).ToArray().ForEach({ $_ }) | Should -Be 1, 5, 2, 1e-20
        (0, 1), (2, 3) | Export-Matrix sets.csv -Format Sets
        Get-Content sets.csv | Should -Be '0,1', '2,3'
        (Import-Matrix sets.csv -As Sets)[1].States | Should -Be 2, 3
    }
}

Describe 'Brackets in a pattern' {
    BeforeAll {
        $folder = [IO.Directory]::CreateDirectory("$TestDrive/My runs [2026] (new)").FullName
        foreach ($name in 'run1.xtc', 'run2.xtc', 'old[a]1.xtc') { [IO.File]::Copy("$Ala2/run1.xtc", "$folder/$name") }
    }

    It 'stand for themselves where that finds files: <Pattern>' -ForEach @(
        @{ Pattern = 'run*.xtc'; Names = 'run1.xtc', 'run2.xtc' }
        @{ Pattern = 'run[2-9].xtc'; Names = 'run2.xtc' }
        @{ Pattern = 'old[a]*.xtc'; Names = 'old[a]1.xtc' }
    ) {
        (Import-Trajectory "$folder/$Pattern").Name | Should -Be $Names
    }

    It 'are explained where nothing is found' {
        Assert-Error { Import-Trajectory "$folder/*.dcd" } FileNotFound '*wildcards*-LiteralPath*'
    }
}

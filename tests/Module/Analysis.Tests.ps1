BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/SavedModels.ps1"
    $fixtures = "$ProjectRoot/tests/EmmaPS.Core.Tests/Storage/Fixtures"

    function Enter-Project([string] $Name) {
        Set-Location (New-Item "$TestDrive/$Name" -ItemType Directory)
        Copy-Item "$fixtures/run.xtc", "$Ala2/ala2.pdb" .
    }

    function Copy-ThroughFile([object[]] $Items) {
        $Items | Export-Analysis copy.emma
        Import-Analysis copy.emma
    }

    # Every plain property and the answers of the queries, as JSON, which keeps all digits.
    function Get-Answer($Item) {
        $WarningPreference = 'SilentlyContinue'
        $Item.PSObject.Properties.Where({ $_.Value -is [ValueType] -or $_.Value -is [string] }).ForEach({ $_.Name, $_.Value }) | ConvertTo-Json -Compress
        $rows = switch ($Item) {
            { $_ -is [EmmaPS.Topology] } { $_.Atoms }
            { $_ -is [EmmaPS.Trajectory] } { $_.ColumnNames; $_.ToArray() }
            { $_ -is [EmmaPS.DiscreteTrajectory] } { $_.ToArray() }
            { $_ -is [EmmaPS.Covariance] } { $_.GetMatrix(); $_.GetLaggedMatrix(); ($_ | Invoke-Tica).Eigenvalues }
            { $_ -is [EmmaPS.Projection] } { $_ | Get-FeatureLoading; $_.Trajectories[0].ToArray() }
            { $_ -is [EmmaPS.Clustering] } { $_.Parameters; $_ | Get-Cluster; ($_.Source | ConvertTo-DiscreteTrajectory -Model $_).ToArray() }
            { $_ -is [EmmaPS.Clustering] -and $_.Method -eq 'Density' } { $_ | Get-DensityMergeTree }
            { $_ -is [EmmaPS.CountMatrix] -or $_ -is [EmmaPS.MarkovModel] -or $_ -is [EmmaPS.ReactiveFlux] } { $_ | Get-Transition }
            { $_ -is [EmmaPS.MarkovModel] -and $_.Counts } { $_ | Get-FreeEnergySurface -BinCount 5 }
            { $_ -is [EmmaPS.MetastableSets] } { $_ | Get-MetastableSet; $_ | Get-SetMembership; $_ | Get-ImpliedTimescale }
            { $_ -is [EmmaPS.MetastableSets] -and $_.Model.Counts } { $_ | Get-FreeEnergySurface -BinCount 4 }
            { $_ -is [EmmaPS.GradSets] } { $_ | Get-GradHistory; $_ | Get-GradLattice }
            { $_ -is [EmmaPS.MppSets] } { $_ | Get-MppMergeTree }
            { $_ -is [EmmaPS.ReactiveFlux] } { $_ | Get-Committor; $_ | Get-ReactivePathway }
            { $_ -is [EmmaPS.HiddenMarkovModel] } { $_ | Get-EmissionProbability; $_ | Get-ImpliedTimescale }
            { $_ -is [EmmaPS.MemoryModel] } { $_ | Get-ImpliedTimescale; $_ | Get-MeanFirstPassageTime; $_ | Test-ChapmanKolmogorov; $_.GetWindows() }
            { $_ -is [EmmaPS.TramModel] } { $_ | Get-EnsembleFreeEnergy; $_ | Get-Transition -Ensemble 0; $_ | Get-FreeEnergySurface -Ensemble 1 -BinCount 5 }
            { $_ -is [EmmaPS.MbarModel] } { $_ | Get-EnsembleFreeEnergy; $_ | Get-FreeEnergySurface -BinCount 5; $_.GetOverlap() }
            { $_ -is [EmmaPS.MarkovAnalysis] } { $_.Verdict; $_.Checks; $_.Choices; $_.ClusterScores; $_.LagScan; $_.Timescales; $_.ChapmanKolmogorov; $_.Projection.Eigenvalues; $_ | Get-MetastableSet }
            { $_.DiscreteTrajectories } { $_.DiscreteTrajectories.ForEach({ $_.ToArray() }) }
            { $_ -is [EmmaPS.GaussianPotential] } { $_.Wells }
        }
        $rows | Should -Not -BeNullOrEmpty
        ConvertTo-Json $rows -Compress -Depth 4
    }

    Push-Location
    Enter-Project models
    $models = New-SavedModel
}

AfterAll { Pop-Location }

Describe 'Export-Analysis and Import-Analysis' {
    It 'gives the same answers, digit for digit, for every kind of object' {
        foreach ($name in $models.Keys) {
            $copy = Copy-ThroughFile $models[$name]
            $copy.GetType() | Should -Be $models[$name].GetType()
            Get-Answer $copy | Should -BeExactly (Get-Answer $models[$name]) -Because $name
        }
    }

    It 'writes the same bytes again from a reloaded file' {
        Copy-ThroughFile $models.Values | Export-Analysis again.emma
        (Get-FileHash again.emma).Hash | Should -Be (Get-FileHash copy.emma).Hash
    }

    It 'keeps shared stages shared' {
        $hidden = $models['hidden-model']
        $assigned = $models.tica.Source | ConvertTo-Projection -Model $models.tica | ConvertTo-DiscreteTrajectory -Model $models['k-means']
        $flux, $labels, $sets, $clusters, $tica, $atoms, $chain, $hidden, $assigned = Copy-ThroughFile @(
            $models.flux, $models.sets.DiscreteTrajectories[0], $models.sets, $models['k-means'], $models.tica, $models.trajectory, $hidden.Model, $hidden, $assigned)
        $flux.Model | Should -Be $sets.Model
        $labels | Should -Be $sets.DiscreteTrajectories[0]
        $sets.Model.Counts.DiscreteTrajectories[0] | Should -Be $clusters.DiscreteTrajectories[0]
        $clusters.Projection | Should -Be $tica
        $labels.Source.Source.Source | Should -Be $atoms
        $chain | Should -Be $hidden.Model
        $assigned.Source.Source | Should -Be $tica.Source[0]
        $assigned.ToArray() | Should -Be $clusters.DiscreteTrajectories[0].ToArray()
    }

    It 'reads selections, columns and continued runs again without the topology file' {
        Enter-Project selections
        Set-Content first.txt '# t a b', '0 1 2', '1 3 4'
        Set-Content second.txt '# t a b', '1 3 4', '2 5 6'
        $originals = @(
            Import-Trajectory run.xtc -Topology ala2.pdb -Select 'name CA N' -Skip 3 -Stride 7
            Import-Trajectory run.xtc -Topology ala2.pdb -Select 'name CA N' -Column 'y ALA2-CA', 1
            Import-Trajectory run.xtc
            Import-Trajectory first.txt, second.txt -TimeColumn -Concatenate -Column 2
        )
        $copies = Copy-ThroughFile $originals
        Remove-Item ala2.pdb
        foreach ($i in 0..3) { Get-Answer $copies[$i] | Should -BeExactly (Get-Answer $originals[$i]) }
    }

    It 'follows a folder that has moved, and finds the data of a file that has moved alone' {
        Enter-Project before
        $frame = (Copy-ThroughFile (Import-Trajectory run.xtc)).GetFrame(5)
        Set-Location $TestDrive
        Copy-Item before/copy.emma alone.emma
        Set-Content run.xtc 'another file of the same name'
        (Import-Analysis alone.emma).GetFrame(5) | Should -Be $frame
        Move-Item before after
        $moved = Import-Analysis after/copy.emma
        $moved.Path | Should -Be (Convert-Path after/run.xtc)
        $moved.GetFrame(5) | Should -Be $frame
    }

    It 'answers without its trajectory file, and names it when frames are needed' {
        Enter-Project missing
        $model = Import-Trajectory run.xtc -Topology ala2.pdb | Get-Feature -BackboneTorsion -CosSin | Invoke-KMeans -ClusterCount 4 -Seed 1 | New-MarkovModel
        $model | Export-Analysis model.emma
        $bytes = [IO.File]::ReadAllBytes("$PWD/run.xtc")
        Remove-Item run.xtc
        $copy = Import-Analysis model.emma
        ($copy | Get-ImpliedTimescale).Timescale | Should -Be ($model | Get-ImpliedTimescale).Timescale
        Assert-Error { $copy | Get-FreeEnergySurface } FileNotFound '*run.xtc*missing*'
        Get-Warning { $model | Export-Analysis late.emma } | Should -BeLike '*run.xtc*missing*'

        $changed = $bytes.Clone()
        $changed[5000] = $changed[5000] -bxor 1
        [IO.File]::WriteAllBytes("$PWD/run.xtc", $changed)
        Assert-Error { $copy | Get-FreeEnergySurface } FileChanged '*run.xtc*changed*'

        # A continued simulation only appends.
        [IO.File]::WriteAllBytes("$PWD/run.xtc", [byte[]] ($bytes + $bytes))
        ($copy | Get-FreeEnergySurface | Measure-Object FrameCount -Sum).Sum | Should -Be $model.DiscreteTrajectories[0].FrameCount
    }

    It 'refuses rows, its own sources and other files, and leaves nothing behind' {
        Enter-Project refused
        Assert-Error { $models.sets | Get-MetastableSet | Export-Analysis rows.emma } WrongInput '*Export-Csv*'
        Assert-Error { Import-Trajectory run.xtc | Export-Analysis run.xtc } OutputIsInput
        Assert-Error { $models.counts | Export-Analysis ala2.pdb -NoClobber } FileExists
        Assert-Error { Import-Analysis run.xtc } WrongFormat '*not an analysis file*'
        $models.counts | Export-Analysis none.emma -WhatIf
        (Get-ChildItem -Force).Name | Should -Be ala2.pdb, run.xtc
        (Get-FileHash run.xtc).Hash | Should -Be (Get-FileHash "$fixtures/run.xtc").Hash
    }
}

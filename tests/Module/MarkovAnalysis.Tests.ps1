BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $runs = Get-ChildItem -LiteralPath $Ala2 -Filter run*.xtc | Import-Trajectory -Topology "$Ala2/ala2.pdb"
    $analysis = $runs | Invoke-MarkovAnalysis -Seed 1

    # The first run, under a topology whose lines are rewritten.
    function Import-Renamed([scriptblock] $Rewrite) {
        Set-Content "$TestDrive/renamed.pdb" (Get-Content "$Ala2/ala2.pdb" | ForEach-Object $Rewrite)
        Import-Trajectory "$Ala2/run1.xtc" -Topology "$TestDrive/renamed.pdb"
    }
}

Describe 'Invoke-MarkovAnalysis' {
    It 'finds the slowest timescale of alanine dipeptide, with an error bar' {
        $slowest = $analysis | Get-ImpliedTimescale -Count 1
        Assert-Close $slowest.Timescale 70 -Tolerance (0.15 * 70)
        $slowest.Lower | Should -BeLessThan $slowest.Timescale
        $slowest.Upper | Should -BeGreaterThan $slowest.Timescale
        $analysis.Status | Should -Be Supported
        $analysis.Choices.Name | Should -Be Features, Projection, 'Projection lag', Dimension, Clusters, Lag, Sets
        $analysis.Choices.IsGiven | Should -Not -Contain $true
    }

    It 'prints briefly and ends in the verdict' {
        $lines = ($analysis | Out-String -Width 200).Trim() -split '\r?\n'
        $lines.Count | Should -BeLessThan 24
        $lines[-5..-1] -join ' ' | Should -BeLike '*Verdict: *converged*Next: *'
        $analysis | Format-Table | Out-String | Should -Match 'Status +Lag +SetCount'
    }

    It 'stands for its sets and its model' {
        $analysis | Get-MetastableSet | Should -HaveCount $analysis.SetCount
        ($analysis | Get-ReactiveFlux -FromSet 0 -ToSet 1).Rate | Should -Be ($analysis.MetastableSets | Get-ReactiveFlux -FromSet 0 -ToSet 1).Rate
        ($analysis | Invoke-Pcca -SetCount 4).Model | Should -Be $analysis.Model
        $analysis | Get-FreeEnergySurface -BinCount 4 | Should -HaveCount 16
        $analysis | Get-StateSample -Count 1 -Seed 1 | Should -HaveCount $analysis.SetCount
    }

    It 'repeats from its recorded seed on any number of threads' {
        $first = $runs[0] | Invoke-MarkovAnalysis -SampleCount 5
        ($runs[0] | Invoke-MarkovAnalysis -SampleCount 5 -Seed $first.Seed -ThrottleLimit 1).Timescales | Should -Be $first.Timescales
    }

    It 'takes every choice from the user' {
        $given = $runs | Get-Feature -BackboneTorsion -CosSin |
            Invoke-MarkovAnalysis -Projection Vamp -ProjectionLag 12ps -Dimension 3 -ClusterCount 30 -Lag 16ps -SetCount 3 -SampleCount 0 -Seed 1
        $given.Projection.Method, $given.Projection.Lag, $given.Projection.Dimension, $given.Clustering.ClusterCount, $given.Lag, $given.SetCount | Should -Be Vamp, 3, 3, 30, 4, 3
        $given.Choices.IsGiven | Should -Not -Contain $false
    }

    It 'goes on from a projection or a clustering' {
        ($analysis.Projection | Invoke-MarkovAnalysis -ClusterCount 20 -SampleCount 0).Projection | Should -Be $analysis.Projection
        $again = $analysis.Clustering | Invoke-MarkovAnalysis -Seed 1
        $again.Verdict | Should -Be $analysis.Verdict
        $again.Features[0] | Should -Be $analysis.Features[0]
    }

    It 'turns raw angles into cosines and sines' {
        ($runs[0] | Get-Feature -BackboneTorsion | Invoke-MarkovAnalysis -ClusterCount 20 -SampleCount 0).Features[0].ColumnNames | Should -Be $analysis.Features[0].ColumnNames
    }

    It 'keeps the order of raw angles that came from several commands' {
        $outer = $runs[0, 2] | Get-Feature -Dihedral (, (4, 6, 8, 14))
        $angles = $outer[0], ($runs[1] | Get-Feature -Dihedral (, (4, 6, 8, 14))), $outer[1]
        ($angles | Invoke-MarkovAnalysis -ClusterCount 10 -SampleCount 0).Features.Name | Should -Be $angles.Name
    }

    It 'blames a jump that is never reversed on the connection, not on the projection' {
        $failed = ($runs | Get-Feature -Distance heavy | Invoke-MarkovAnalysis -ClusterCount 100 -SampleCount 0 -Seed 1).Checks | Where-Object Passed -EQ $false
        $failed.Name | Should -Be Connected
    }

    It 'takes distances for a molecule that is no peptide, and for a ligand' {
        $other = Import-Renamed { $_ -replace ' CA  ', ' C9  ' -replace 'ACE|ALA|NME', 'MOL' } | Invoke-MarkovAnalysis -ClusterCount 20 -SampleCount 0
        $other.Choices[0].Value | Should -Be 'distances between 10 atoms (45 columns)'

        $atoms = @(Get-Content "$Ala2/ala2.pdb") -like 'ATOM*'
        $ligand = $atoms.ForEach({ $_.Substring(0, 17) + 'LIG B   9    ' + (30 + [double] $_.Substring(30, 8)).ToString('F3', [cultureinfo]::InvariantCulture).PadLeft(8) + $_.Substring(38) })
        Set-Content "$TestDrive/complex.pdb" ($atoms + $ligand)
        (Import-Trajectory "$TestDrive/complex.pdb" | Invoke-MarkovAnalysis).Features[0].ColumnNames -like 'mindist*LIG9' | Should -HaveCount 3
    }

    It 'warns of a verdict against the model, and gives it as the reason for missing sets' {
        $random = [random]::new(1)
        $noise = New-DiscreteTrajectory -State (1..2000).ForEach({ $random.Next(5) })
        Get-Warning { $noise | Invoke-MarkovAnalysis -WarningAction Continue } | Should -BeLike 'There is no slow process*'
        Assert-Error { $noise | Invoke-MarkovAnalysis | Get-MetastableSet } NoSets '*no slow process*'
    }

    It 'refuses what it cannot use' {
        Assert-Error { Import-Trajectory "$Ala2/run1.xtc" | Invoke-MarkovAnalysis } TopologyRequired '*-Topology*'
        Assert-Error { $runs | Invoke-MarkovAnalysis -Lag 1ms } LagTooLong
        Assert-Error { $analysis.Clustering | Invoke-MarkovAnalysis -ClusterCount 5 } ConflictingParameters
        Assert-Error { $runs[0], $analysis.Clustering | Invoke-MarkovAnalysis } MixedInput
        Assert-Error { @() | Invoke-MarkovAnalysis } NoInput
    }
}

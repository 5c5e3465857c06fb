BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $frames = Import-Trajectory "$Ala2/run1.xtc" -Topology "$Ala2/ala2.pdb" -Stride 10
    $features = $frames | Get-Feature -BackboneTorsion -CosSin
}

Describe 'A word that no parameter takes' {
    It 'is named when a time has a space' { Assert-Error { $features | Invoke-Tica -Lag 40 ps } ConflictingParameters "No parameter takes 'ps'*8ps*" }
    It 'is named when a selection has no quotes' { Assert-Error { $frames | Get-Feature -Distance name CA } ConflictingParameters "No parameter takes 'CA'*" }
    It 'is the input when nothing is piped' { (Invoke-Tica $features -Lag 1).Lag | Should -Be 1 }
}

Describe 'A variable that was never set' {
    It 'ends the pipeline, although errors continue by default' {
        $ErrorActionPreference = 'Continue'
        Assert-Error { $features, $null | Invoke-Tica -Lag 1 } NoInput '*$null*variables*'
        Assert-Error { Invoke-Tica $features, $null -Lag 1 } NoInput
        Assert-Error { $null | Get-ImpliedTimescale } NoInput
        Assert-Error { $features, $null | Export-Analysis "$TestDrive/part.emma" } NoInput
        "$TestDrive/part.emma" | Should -Not -Exist
    }
}

Describe 'Raw coordinates' {
    It 'give a warning in <Name>' -ForEach @(
        @{ Name = 'a projection'; Fit = { $frames | Invoke-Pca } }
        @{ Name = 'a Euclidean clustering'; Fit = { $frames | Invoke-KMeans -ClusterCount 3 -Seed 1 } }
    ) { Get-Warning $Fit | Should -BeLike '*raw coordinates*Get-Feature*' }

    It 'give none under the minimal RMSD, or once they are superposed' {
        Get-Warning { $frames | Invoke-KCenters -ClusterCount 3 -Metric MinRmsd -Seed 1 } | Should -BeNullOrEmpty
        Get-Warning { $frames | Get-Feature -Position 'element C' | Invoke-Pca } | Should -BeNullOrEmpty
    }
}

Describe 'The whole list of properties' {
    It 'shows the stages and rows within an analysis in brief' {
        $analysis = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb" | Invoke-MarkovAnalysis -Seed 1
        $text = $analysis, $analysis.MetastableSets, $analysis.Projection | ForEach-Object { $_ | Format-List | Out-String -Width 500 }
        "$text" | Should -Not -Match 'EmmaPS\.|\w+ \{ \w+ ='
        "$text" | Should -Match 'set 1 of \d+ states'
    }
}

Describe 'Data in parts that are not connected' {
    BeforeAll {
        # At lag 1 the cycle is the largest set. At lag 3 it falls apart, and the pair is.
        $parts = (New-DiscreteTrajectory ((0, 1, 2) * 10)), (New-DiscreteTrajectory ((5, 5, 6, 6) * 30))
    }

    It 'name a smaller set that holds more of the counts' {
        Get-Warning { $parts | New-MarkovModel -Lag 1 } | Should -BeLike '*Another set, of 2 states, holds 80.4% of the counts*-State*'
    }

    It 'warn when a scan of lags changes from one set to another' {
        Get-Warning { $parts | Get-ImpliedTimescale -Lag 1, 3 -Count 1 } | Where-Object { $_ -like '*lags 1 and 3*share only 0%*' } | Should -HaveCount 1
        Get-Warning { $parts | Get-ImpliedTimescale -Lag 1, 3 -Count 1 -State 5, 6 } | Should -BeNullOrEmpty
    }
}

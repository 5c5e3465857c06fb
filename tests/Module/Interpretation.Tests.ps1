BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Copy-Item "$Ala2/run*.xtc", "$Ala2/ala2.pdb" $TestDrive
    $torsions = Import-Trajectory "$TestDrive/run*.xtc" -Topology "$TestDrive/ala2.pdb" | Get-Feature -BackboneTorsion
    $clusters = $torsions.Source | Get-Feature -BackboneTorsion -CosSin | Invoke-Tica -Lag 8ps |
        Invoke-KMeans -ClusterCount 30 -Seed 1
    $model = $clusters | New-MarkovModel -Lag 8ps -SampleCount 40 -Seed 1
    $sets = $model | New-MetastableSet -Set ($model | Invoke-Pcca -SetCount 2) -Name right, left

    $chain = New-MarkovModel -TransitionMatrix (0.98, 0.02), (0.01, 0.99) -Lag 1ns
    $states = $chain | Invoke-MarkovChain -StepCount 20000 -Seed 1
    $pair = $states | New-MarkovModel -Lag 1 | New-MetastableSet -Set @(0), @(1) -Name free, bound
}

Describe 'What a set of alanine dipeptide is' {
    It 'is told by phi, from the features before the projection' {
        $top = $sets | Get-SetSignature -Set left -Count 1
        $top.Feature, $top.SetName, $top.Unit | Should -Be 'phi ALA2', left, rad
        Assert-Close $top.Mean ([Math]::PI / 3) 0.2
    }

    It 'is put into words, for the sets and for the process between them' {
        ($sets | Get-MetastableSet)[1].Description | Should -Match '^phi of ALA2 near \+[567]0°$'
        ($sets | Get-ImpliedTimescale -Count 1).Description | Should -Match '^right ↔ left: phi of ALA2 from −\d+° to \+'
        ($model | Get-ImpliedTimescale -Count 1).Description | Should -BeNullOrEmpty
    }

    It 'is in the summary of an analysis' {
        $summary = ($torsions.Source | Invoke-MarkovAnalysis -Seed 1 -SampleCount 0 3>$null).Describe()
        $summary | Should -Match 'Set 1 +2\.\d+%, phi of ALA2 near \+[567]0°'
    }

    It 'is found in other features too' {
        $distances = $torsions.Source | Get-Feature -Distance 'element N O'
        ($sets | Get-SetSignature -Feature $distances -Count 1).Feature | Should -BeLike 'dist *'
        Assert-Error { $pair | Get-SetSignature } NoTrajectories '*-Feature*'
    }

    It 'has means within the sets that add up to the mean over all' {
        $distance = $torsions.Source | Get-Feature -Distance 'element O'
        $within = $sets | Get-Expectation -Observable $distance -BySet
        $whole = $sets | Get-Expectation -Observable $distance
        $within.SetName | Should -Be right, left
        Assert-Close ($within[0].Value * $sets.Sets[0].Population + $within[1].Value * $sets.Sets[1].Population) $whole.Value
        $within.ForEach({ $_.Lower -lt $_.Value -and $_.Value -lt $_.Upper }) | Should -Be $true, $true
    }

    It 'has the same mean from a list of numbers as from a column' {
        $lists = $clusters.Source.ForEach({ , $_.GetColumn($_.ColumnNames[0]) })
        $byColumn = $sets | Get-Expectation -Observable $clusters.Source -Column $clusters.Source[0].ColumnNames[0] -Set left
        $byList = $sets | Get-Expectation -Observable $lists -Set left
        Assert-Close $byList.Value, $byList.Lower $byColumn.Value, $byColumn.Lower
    }
}

Describe 'Get-WaitingTime' {
    It 'takes the names of sets for their trajectories' {
        $events = $pair.DiscreteTrajectories | Get-WaitingTime -FromSet free -ToSet bound
        $events.Time | Should -Be ($states | Get-WaitingTime -From 0 -To 1).Time
        Assert-Close ($events | Measure-Object Time -Average).Average 50 10
    }

    It 'draws events and a model in one figure' {
        $rows = $pair.DiscreteTrajectories[0], $pair | ForEach-Object { $_ | Get-WaitingTime -FromSet free -ToSet bound }
        $rows | Export-Plot "$TestDrive/waits.svg"
        ([xml] (Get-Content "$TestDrive/waits.svg" -Raw)).svg.InnerText | Should -Match 'Model: free → bound[\s\S]*Data: free'
    }

    It 'refuses what it cannot answer' {
        Assert-Error { $states | Get-WaitingTime -From 0 -To 7 } StateNotFound '*state 7*'
        Assert-Error { $states | Get-WaitingTime -From 0 -To 0, 1 } EndsOverlap
        Assert-Error { $states | Get-WaitingTime -FromSet 0 -ToSet 1 } ConflictingParameters '*-From and -To*'
        Assert-Error { $states | Get-WaitingTime -From 0 -To 1 -Step 2 } ConflictingParameters '*-Step*'
    }
}

Describe 'Get-BindingKinetics' {
    It 'gives constants in molar units for given sets and a given concentration' {
        $row = $pair | Get-BindingKinetics -BoundSet bound -FreeSet free -Concentration 0.01 -Temperature 310
        $row.OnRateLower -lt 2e9 -and 2e9 -lt $row.OnRateUpper | Should -BeTrue
        $row.OffRateLower -lt 1e7 -and 1e7 -lt $row.OffRateUpper | Should -BeTrue
        Assert-Close $row.FreeEnergy (-0.0083145 * 310 * [Math]::Log($row.OnRate / $row.OffRate)) 1e-3
    }

    It 'says what is missing' {
        Assert-Error { $sets | Get-BindingKinetics } NoLigand '*-Ligand*'
        Assert-Error { $pair | Get-BindingKinetics } NoTrajectories '*-Trajectory*'
        Assert-Error { $chain | Get-BindingKinetics } NoTrajectories '*matrix*'
        Assert-Error { $pair | Get-BindingKinetics -BoundSet 0 -FreeSet 0 -Concentration 1 } EndsOverlap
    }
}

Describe 'Compare-MarkovModel' {
    It 'converts times to the unit of the reference' {
        $slower = New-MarkovModel -TransitionMatrix (0.98, 0.02), (0.01, 0.99) -Lag 2000ps
        $rates = $chain, $slower | Compare-MarkovModel | Where-Object Quantity -EQ Rate
        Assert-Close $rates.Value 0.01, 0.005
        $rates.Unit | Should -Be '1/ns', '1/ns'
    }

    It 'leaves undetermined what a system never reaches' {
        $wider = New-MarkovModel -TransitionMatrix (0.9, 0.1, 0), (0.1, 0.8, 0.1), (0, 0.2, 0.8) -Lag 1ns
        $rows = $wider, $chain | Compare-MarkovModel -Name wild, mutant -WarningVariable said -WarningAction SilentlyContinue
        $said | Should -BeLike "*'mutant' never reaches 2*"
        $rows.Where({ 2 -in $_.From, $_.To }).Difference.ForEach({ [double]::IsNaN($_) }) | Should -Not -Contain $false
    }

    It 'refuses models from two clusterings, and a single one' {
        $other = $clusters.Source | Invoke-KMeans -ClusterCount 30 -Seed 2 | New-MarkovModel -Lag 8ps
        Assert-Error { $model, $other | Compare-MarkovModel } StatesNotShared '*together*'
        Assert-Error { $model | Compare-MarkovModel } NoInput
    }
}

Describe 'Without the trajectory files' {
    It 'saved descriptions stay, and new sets go without' {
        $sets | Export-Analysis "$TestDrive/sets.emma"
        $expected = ($sets | Get-MetastableSet).Description
        Remove-Item "$TestDrive/run*.xtc"
        $read = Import-Analysis "$TestDrive/sets.emma" 3>$null
        ($read | Get-MetastableSet).Description | Should -Be $expected
        $rows = $read | New-MetastableSet -Set $read | Get-MetastableSet
        $rows.Name | Should -Be right, left
        $rows.Where({ $_.Description }) | Should -BeNullOrEmpty
    }
}

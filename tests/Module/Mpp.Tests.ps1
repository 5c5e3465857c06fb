BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # A line of basins with two states each, which mix within a frame. All states of a basin have the same weight.
    function New-BasinLine([double[]] $Weight, [double[]] $Flow) {
        $size = 2 * $Weight.Count
        $rows = foreach ($from in 0..($size - 1)) {
            $basin = $from -shr 1
            $left = $basin -gt 0 ? $Flow[$basin - 1] / $Weight[$basin] : 0
            $right = $basin -lt $Flow.Count ? $Flow[$basin] / $Weight[$basin] : 0
            $row = [double[]]::new($size)
            if ($left) { $row[2 * $basin - 2] = $row[2 * $basin - 1] = $left / 2 }
            if ($right) { $row[2 * $basin + 2] = $row[2 * $basin + 3] = $right / 2 }
            $row[$from] = 0.3 * (1 - $left - $right)
            $row[$from -bxor 1] = 0.7 * (1 - $left - $right)
            , $row
        }
        New-MarkovModel -TransitionMatrix $rows -StateLabel (1..$size)
    }

    $exact = New-BasinLine -Weight 0.5, 0.2, 0.3 -Flow 0.004, 0.002
    $exact | Invoke-MarkovChain -StepCount 400000 -Seed 1 | Export-DiscreteTrajectory "$TestDrive/microstates.txt"
    $states = Import-DiscreteTrajectory "$TestDrive/microstates.txt" -TimeStep 0.5ns
}

Describe 'Invoke-Mpp' {
    It 'gives sets that other commands take' {
        $sets = $exact | Invoke-Mpp
        $sets.Method | Should -Be Mpp
        $sets.Sets.ForEach({ "$($_.States)" }) | Should -Be '1 2', '5 6', '3 4'
        Assert-Close $sets.Sets.Population 0.5, 0.3, 0.2
        Assert-Close ($sets | Get-MeanFirstPassageTime -FromSet 1 -ToSet 0).Time (0.3 / 0.002 + 0.5 / 0.004) 1e-6
        Assert-Close ($sets | New-MacrostateModel).ToArray()[0] 0.992, 0, 0.008
    }

    It 'lists the tree under the labels of the data' {
        $tree = $exact | Invoke-Mpp | Get-MppMergeTree
        $tree.State | Sort-Object | Should -Be (1..6)
        Assert-Close $tree[0..4].MergeLevel 0.3, 0.3, 0.3, 0.98, 1
        $tree[-1].Parent | Should -BeNullOrEmpty
    }

    It 'has the same tree for every estimator' {
        $levels = foreach ($estimator in 'Reversible', 'NonReversible') {
            "$(($states | New-MarkovModel -Estimator $estimator | Invoke-Mpp).MergeTree.MergeLevel)"
        }
        $levels[0] | Should -Be $levels[1]
    }

    It 'is in the script of a report' {
        $states | New-MarkovModel | Invoke-Mpp -MinimumPopulation 0.25 | Export-Report "$TestDrive/mpp.html"
        Get-Content "$TestDrive/mpp.html" -Raw | Should -Match 'Invoke-Mpp -MinimumMetastability 0.5 -MinimumPopulation 0.25'
    }

    It 'names what is wrong' {
        Assert-Error { $exact | Invoke-Mpp -MinimumMetastability 1 } NotMetastable '*into one set*'
        Assert-Error { $exact | Invoke-Pcca -SetCount 3 | Get-MppMergeTree } WrongInput '*Invoke-Mpp*'
    }
}

Describe 'The finer view of the automatic analysis' {
    It 'has more sets where the timescales have no clear gap, and is saved' {
        # One barrier halves the line, and the last basin is a trap that is nearly as slow.
        $flows = @(0.005) * 7 + 0.0005 + @(0.005) * 6 + 0.0003
        $ladder = New-BasinLine -Weight (@(1 / 16) * 16) -Flow $flows
        $analysis = $ladder | Invoke-MarkovChain -StepCount 300000 -Seed 1 | Invoke-MarkovAnalysis -SampleCount 0 -Seed 1
        $finer = $analysis.FinerSets
        $finer.SetCount | Should -BeGreaterThan $analysis.SetCount
        $finer.Sets.ForEach({ "$($_.States)" }) | Should -Contain '31 32'
        $analysis.Verdict.NextStep | Should -Match "FinerSets offers $($finer.SetCount) sets"
        $analysis | Export-Analysis "$TestDrive/finer.emma"
        (Import-Analysis "$TestDrive/finer.emma").FinerSets.MergeTree | Should -Be $finer.MergeTree
    }

    It 'is empty behind a clear gap' {
        ($states | Invoke-MarkovAnalysis -SampleCount 0 -Seed 1).FinerSets | Should -BeNullOrEmpty
    }
}

Describe 'The folding example' {
    It 'finds the time and the route along a line of three basins' {
        $result = & "$ProjectRoot/examples/Folding.ps1" "$TestDrive/microstates.txt" -TimeStep 0.5ns -Lag 0.5ns -FigureFolder "$TestDrive/figures"
        $time = 0.5 * (0.3 / 0.002 + 0.5 / 0.004)
        $result.Unfolded | Should -Be 1
        Assert-Close $result.FoldingTime, $result.PredictedFoldingTime $time, $time (0.1 * $time)
        "$($result.Pathways[0].States)" | Should -Be '1 2 0'
        (Get-ChildItem "$TestDrive/figures").Count | Should -Be 3
    }
}

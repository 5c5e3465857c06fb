BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/Browser.ps1"
    $WarningPreference = 'SilentlyContinue'

    function Get-Report($Result) { Get-Content -LiteralPath ($Result | Export-Report "$TestDrive/report.html" -PassThru) -Raw }

    function Get-Script([string] $Html) { [Net.WebUtility]::HtmlDecode([regex]::Match($Html, '(?s)<pre>(.*)</pre>').Groups[1].Value) }

    function Get-Answer($Result) { ConvertTo-Json @($Result | Get-ImpliedTimescale; $Result | Get-MetastableSet) -Depth 3 -Compress }

    # Runs the script of a report, and compares its sets with the original's, error bars and all.
    function Assert-Reproduced($Result, [string] $Html = (Get-Report $Result), [hashtable] $Arguments = @{}) {
        $script = [scriptblock]::Create((Get-Script $Html))
        @($script.Ast.ParamBlock.Parameters.Name.VariablePath.UserPath) -join ' ' | Should -Be ($Arguments.Keys -join ' ')
        $output = . $script @Arguments
        Get-Answer $sets | Should -BeExactly (Get-Answer $Result)
        if ($Result -is [EmmaPS.MarkovAnalysis]) { $output[-1].Verdict | Should -Be $Result.Verdict }
    }

    $chain = New-MarkovModel -TransitionMatrix (0.97, 0.03, 0), (0.03, 0.94, 0.03), (0, 0.03, 0.97)
    $labels = ($chain | Invoke-MarkovChain -StepCount 3000 -Seed 1).ToArray()
    $analysis = Get-ChildItem -LiteralPath $Ala2 -Filter run*.xtc | Import-Trajectory -Topology "$Ala2/ala2.pdb" | Invoke-MarkovAnalysis -SampleCount 5 -Seed 1
    $html = Get-Report $analysis
    Set-Content "$TestDrive/ala2.html" $html
}

Describe 'Export-Report' {
    It 'starts with the verdict and draws every figure' {
        [regex]::Match($html, '<h2>(.*?)</h2>').Groups[1].Value | Should -Be 'Verdict: supported'
        $html | Should -Not -Match 'Not drawn'
        [regex]::Matches($html, '<img ').Count | Should -BeGreaterThan 8
    }

    It 'has a script that gives the same numbers and verdict' { Assert-Reproduced $analysis $html }

    It 'keeps names as text in the page and in the script' {
        $name = "it's `u{2018}a`u{2019} `u{201B}b`u{201C} `$(throw 1) [x] &amp; ``n" + ($IsWindows ? '' : "`"<img src=x>`r")
        $column = "<i>it's`u{2019}`$(throw)[0]</pre>"
        $file = Join-Path $TestDrive "$name.csv"
        [IO.File]::WriteAllLines($file, [string[]] @("$column,other,unused"; $t = 0; $labels.ForEach({ "$($_ + ($t++ * 7 % 10) / 40),$($t * $t % 13),0" })))
        $result = Import-Trajectory -LiteralPath $file -Column $column, other -Skip 1 -TimeStep 2us | Invoke-MarkovAnalysis -ClusterCount 10 -SampleCount 0 -Seed 1
        $page = Get-Report $result
        $page | Should -Not -Match '<img src=x|<i>'
        [Net.WebUtility]::HtmlDecode($page).Contains("$name.csv") | Should -BeTrue
        Assert-Reproduced $result $page
    }

    It 'reproduces plain sets from <Method>' -ForEach @(
        @{ Method = 'a grid'; Cluster = { $args[0] | Invoke-GridClustering -BinCount 5, 4 } }
        @{ Method = 'k-centers'; Cluster = { $args[0] | Invoke-KCenters -ClusterCount 12 -Stride 3 } }
        @{ Method = 'other data'; Cluster = { $args[0] | ConvertTo-DiscreteTrajectory -Model ($args[0].Trajectories[0] | Invoke-RegularSpaceClustering -MinimumDistance 0.5) } }
    ) {
        $projection = Import-Trajectory "$Ala2/run1.xtc", "$Ala2/run2.xtc" -Topology "$Ala2/ala2.pdb" -Select 'not element H' -Stride 4 |
            Get-Feature -BackboneTorsion -CosSin -Dihedral (, (0, 1, 2, 3)) -Rmsd all -Reference "$Ala2/ala2.pdb" | Invoke-Pca -Dimension 2
        Assert-Reproduced (& $Cluster $projection | New-CountMatrix -Lag 2 -Prior 0.01 | New-MarkovModel -SampleCount 3 | Invoke-Pcca -SetCount 2)
    }

    It 'reproduces discrete files, and asks for data from memory' {
        Set-Content "$TestDrive/states.txt" $labels.ForEach({ "$_ $(2 - $_)" })
        $result = Import-DiscreteTrajectory "$TestDrive/states.txt" -Column 1, 2 -Skip 5 -Stride 2 -TimeStep 0.2ns | Invoke-MarkovAnalysis -SampleCount 3
        $page = Get-Report $result
        Assert-Reproduced $result $page
        $result | Export-Analysis "$TestDrive/saved.emma"
        Get-Report (Import-Analysis "$TestDrive/saved.emma") | Should -BeExactly $page
        $states = New-DiscreteTrajectory -State $labels
        Assert-Reproduced ($states | New-MarkovModel -State 0, 1 -Estimator NonReversible | Invoke-Pcca -SetCount 2) -Arguments @{ states = $states }
    }

    It 'reproduces a model made with <Name>, also from a saved file' -ForEach @(
        @{ Name = 'a prior'; Options = @{ Prior = 20 } }
        @{ Name = 'some states'; Options = @{ State = 0, 1; MinimumCount = 2; SampleCount = 3 } }
        @{ Name = 'given populations'; Options = @{ StationaryDistribution = 0.2, 0.3, 0.5 } }
        @{ Name = 'one iteration'; Options = @{ MaximumIteration = 1; Tolerance = 1e-12; CountMode = 'Sample' } }
    ) {
        Set-Content "$TestDrive/labels.txt" $labels
        $model = Import-DiscreteTrajectory "$TestDrive/labels.txt" | New-MarkovModel -Lag 3 @Options
        $result = $model | Invoke-Pcca -SetCount 2 -Method Sign
        $page = Get-Report $result
        Assert-Reproduced $result $page
        $result | Export-Analysis "$TestDrive/options.emma"
        Get-Report (Import-Analysis "$TestDrive/options.emma") | Should -BeExactly $page
    }

    It 'judges the model that came in, and not one with default options' {
        $states = $analysis.DiscreteTrajectories
        $slowest = $states | Get-ImpliedTimescale -Lag 2, 10 -Prior 20 -Count 1
        $slowest[1].Timescale | Should -BeGreaterThan (1.5 * $slowest[0].Timescale)
        Get-Report ($states | New-MarkovModel -Lag 2 -Prior 20) | Should -Match 'has not converged with the lag'
        Get-Report ($states | New-MarkovModel -Lag 2) | Should -Not -Match 'has not converged'
        $stopped = Get-Report ($states | New-MarkovModel -Lag 2 -MaximumIteration 1)
        $stopped | Should -Match 'the estimate of the matrix has not converged'
        $stopped | Should -Not -Match 'Verdict: supported'
    }

    It 'judges a model of some states by those states' {
        # States 0 and 1 exchange as a Markov chain. State 2 is entered twice and has nothing to do with them.
        $pair = New-MarkovModel -TransitionMatrix (0.95, 0.05), (0.05, 0.95)
        $part = ($pair | Invoke-MarkovChain -StepCount 5000 -Seed 1).ToArray()
        $states = New-DiscreteTrajectory -State ($part + @(2) * 3000 + $part + @(2) * 3000 + $part)
        Get-Report ($states | New-MarkovModel -State 0, 1) | Should -Match 'Verdict: supported'
        Get-Report ($states | New-MarkovModel) | Should -Not -Match 'Verdict: supported'
    }

    It 'asks for states that were changed after the clustering' {
        $states = $analysis.Clustering | Invoke-Coring -ResidenceTime 2
        Assert-Reproduced ($states | New-MarkovModel -Lag 2 | Invoke-Pcca -SetCount 2) -Arguments @{ states = $states }
    }

    It 'asks for stretches of <_>, which no import gives' -ForEach 'Import-DiscreteTrajectory', 'Import-Trajectory' {
        Set-Content "$TestDrive/exchanged.txt" $labels
        $whole = & $_ "$TestDrive/exchanged.txt"
        if ($whole -is [EmmaPS.Trajectory]) { $whole = $whole | Invoke-GridClustering -BinCount 3 }
        $states = ($whole | New-Ensemble -PotentialEnergy $labels -KT 1 -DiscontinuityInterval 1000).DiscreteTrajectories
        Assert-Reproduced ($states | New-MarkovModel | Invoke-Pcca -SetCount 2) -Arguments @{ states = $states }
    }

    It 'gives a verdict on a plain model, and says when there is none to give' {
        Get-Report (New-DiscreteTrajectory -State $labels[0..199] | New-MarkovModel) | Should -Match 'Verdict: not enough data'
        Get-Report $chain | Should -Match 'Verdict: not checked'
        Get-Report (New-Trajectory -Frame (, @(1, 2) * 200) | Invoke-MarkovAnalysis) | Should -Match 'features are constant'
    }

    It 'refuses other input, and keeps files that it must not replace' {
        Assert-Error { $analysis.Clustering | Export-Report "$TestDrive/no.html" } WrongInput
        Assert-Error { $chain, $chain | Export-Report "$TestDrive/no.html" } SeveralModels
        Assert-Error { $chain | Export-Report "$TestDrive/ala2.html" -NoClobber } FileExists
        Set-Content "$TestDrive/source.txt" $labels
        Assert-Error { Import-DiscreteTrajectory "$TestDrive/source.txt" | New-MarkovModel | Export-Report "$TestDrive/source.txt" } OutputIsInput
        $chain | Export-Report "$TestDrive/no.html" -WhatIf
        "$TestDrive/no.html" | Should -Not -Exist
    }

    It 'opens in Chromium at phone width with no error and no request' {
        $browser = Find-Browser
        if (-not $browser) { Set-ItResult -Skipped -Because 'there is no Chromium on PATH' }
        $page = Open-Page $browser (Convert-Path "$TestDrive/ala2.html") "$TestDrive/profile" -Width 390
        $page.text | Should -Match 'Verdict: supported'
        $page.errors | Should -BeNullOrEmpty
        $page.requests | Should -HaveCount 1
        $page.requests | Should -BeLike 'file:*ala2.html'
        $page.imageWidths | Should -Not -Contain 0
        $page.width | Should -BeLessOrEqual 390
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'

    function Get-Html($Result) { Get-Content -Raw ($Result | Export-Report "$TestDrive/report.html" -PassThru) }

    # What a reader sees, without the images and files in the page.
    function Get-PageText([string] $Html) {
        [Net.WebUtility]::HtmlDecode(($Html -replace '(?s)<head>.*</head>|<[^>]*>', ' ')) -replace '\s+', ' '
    }

    function Get-ScriptBlock([string] $Html) {
        $code = [regex]::Match($Html, '(?s)<pre>(.*)</pre>').Groups[1].Value
        [scriptblock]::Create([Net.WebUtility]::HtmlDecode($code))
    }

    function Get-FigureText($Result, [hashtable] $Option = @{}) {
        $Result | Export-Plot "$TestDrive/figure.svg" @Option
        ([xml] (Get-Content -Raw "$TestDrive/figure.svg")).GetElementsByTagName('text').InnerText -join ' '
    }

    # Two wells of two states each.
    $wells = (0.6, 0.4, 0, 0), (0.4, 0.58, 0.02, 0), (0, 0.02, 0.58, 0.4), (0, 0, 0.4, 0.6)
    $labels = (New-MarkovModel -TransitionMatrix $wells | Invoke-MarkovChain -StepCount 20000 -Seed 1).ToArray()
    Set-Content "$TestDrive/states.txt" $labels
    $states = Import-DiscreteTrajectory "$TestDrive/states.txt" -TimeStep 500ps
}

Describe 'Times' {
    It 'show <Time> <Unit> as <Text>' -ForEach @(
        @{ Time = 1.91e9; Unit = 'ps'; Text = '1.91 ms' }
        @{ Time = 999.9; Unit = 'ns'; Text = '1 µs' }
        @{ Time = 0.2; Unit = 'ns'; Text = '0.2 ns' }
        @{ Time = 0.02; Unit = 'ns'; Text = '20 ps' }
        @{ Time = 2e14; Unit = 'ps'; Text = '200 s' }
        @{ Time = 0; Unit = 'ps'; Text = '0 ps' }
        @{ Time = 5; Unit = 'frames'; Text = '5 frames' }
        @{ Time = [double]::NaN; Unit = 'ps'; Text = 'undetermined' }
    ) {
        [EmmaPS.TimeText]::Format($Time, $Unit, 3) -replace ',', '.' | Should -BeExactly $Text
    }

    It 'change their unit in a table, but not in the row' {
        $row = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) -Lag 1e9ps | Get-ImpliedTimescale
        $row | Out-String | Should -Match '1 ms .* 2[.,]8037 ms'
        $row.TimeUnit | Should -Be ps
        Assert-Close ($row.Timescale / 1e9) (-1 / [Math]::Log(0.7))
    }

    It 'of the data stand at the top of an analysis and its report' {
        $analysis = $states | Invoke-MarkovAnalysis -SampleCount 0 -Seed 1
        $read = '1 run, 20,00\d frames 500 ps apart, 10 µs in all'
        $analysis.Describe() | Should -Match "^Read +$read"
        $analysis.Verdict.Summary | Should -Match 'timescale of [\d.]+ ns'
        Get-PageText (Get-Html $analysis) | Should -Match "^ Markov model report Read: $read\. Verdict"
    }
}

Describe 'The cards of a report' {
    BeforeAll {
        $copy = New-Item "$TestDrive/copy" -ItemType Directory
        Copy-Item "$Ala2/run1.xtc", "$Ala2/run2.xtc", "$Ala2/ala2.pdb" $copy
        $sets = Import-Trajectory "$copy/run*.xtc" -Topology "$copy/ala2.pdb" | Get-Feature -BackboneTorsion -CosSin |
            Invoke-KMeans -ClusterCount 30 -Seed 1 | New-MarkovModel -Lag 2 | Invoke-Pcca -SetCount 2
        $html = Get-Html $sets
    }

    It 'hold PDB files of whole molecules from their own set' {
        $files = [regex]::Matches($html, 'download="set\d.pdb" href="data:chemical/x-pdb;base64,([^"]*)"')
        $files.Count | Should -Be 2
        foreach ($set in 0, 1) {
            $bytes = [Convert]::FromBase64String($files[$set].Groups[1].Value)
            [IO.File]::WriteAllBytes("$TestDrive/set$set.pdb", $bytes)
            $saved = Import-Trajectory "$TestDrive/set$set.pdb"
            $saved.FrameCount, $saved.Topology.AtomCount | Should -Be 10, 10
            $distances = ($saved | Get-Feature -Distance all).ToArray() | ForEach-Object { $_ }
            ($distances | Measure-Object -Maximum).Maximum | Should -BeLessThan 0.9

            # Only the rare set has a positive phi; a mirror image would have the opposite sign.
            $phi = ($saved | Get-Feature -BackboneTorsion).GetColumn('phi ALA2')
            $phi.Where({ ($_ -gt 0 -and $_ -lt 2.2) -eq ($set -eq 1) }).Count | Should -Be 10
        }
    }

    It 'say what the sets and the slowest process are' {
        Get-PageText $html | Should -Match 'Set 1 phi of ALA2 near \+\d0° Population .* 0 ↔ 1: phi of ALA2 from'
    }

    It 'are written without structures when the trajectories are gone' {
        $sets | Export-Analysis "$TestDrive/sets.emma"
        Remove-Item "$copy/*.xtc"
        $text = Get-PageText (Get-Html (Import-Analysis "$TestDrive/sets.emma"))
        $text | Should -Match 'Set 1 phi of ALA2 .* Not drawn: the structures'
    }

    It 'mark a set that was visited once, and only that' {
        $once = New-DiscreteTrajectory -State ($labels + @(4) * 300 + $labels) | New-MarkovModel -Lag 5
        $text = Get-PageText (Get-Html ($once | New-MetastableSet -Set ([ordered] @{ a = 0, 1; b = 2, 3; rare = 4 })))
        $text | Should -Match ' a Population \d.* b Population \d.* rare Population undetermined model: '
        $text | Should -Match 't₂ undetermined .* t₃ \d'
    }
}

Describe 'A report on a derived model' {
    BeforeAll { $halves = $states | New-MarkovModel -Lag 5 | New-MetastableSet -Set (0, 1), (2, 3) }

    It 'judges a projection by the model behind it, and has a script that makes it' {
        $projected = $halves | New-MacrostateModel -Method HummerSzabo
        $html = Get-Html $projected
        $text = Get-PageText $html
        $text | Should -Match 'judged by the model that was projected.* in 4 of 4 states.* Projected model ok'
        $text | Should -Not -Match 'How much each state belongs'
        $null = . (Get-ScriptBlock $html)
        ($sets2 | Get-ImpliedTimescale).Timescale | Should -Be ($projected | Get-ImpliedTimescale).Timescale
    }

    It 'takes the states of a recounted model as its sets' {
        Get-PageText (Get-Html ($halves | New-MacrostateModel -Method Recount)) |
            Should -Match 'Set 0 Population .* Set 1 Population .* in 2 of 2 states'
    }

    It 'says what was not checked of a hidden model' {
        $hidden = $states | New-HiddenMarkovModel -StateCount 2 -Lag 5
        $html = Get-Html $hidden
        Get-PageText $html | Should -Match 'Verdict: partly checked.* Chapman-Kolmogorov ok .* Converged not checked'
        & (Get-ScriptBlock $html) -hidden $hidden | Out-String | Should -Match 'Predicted'
    }

    It 'does not trust a hidden state that is seen once' {
        $trapped = New-DiscreteTrajectory -State ($labels + (4, 5, 5) * 300 + $labels) |
            New-HiddenMarkovModel -StateCount 3 -Lag 5
        $text = Get-PageText (Get-Html $trapped)
        $text | Should -Match 'Verdict: tentative .* visits to set \d are too few'
        $text | Should -Match 't₂ undetermined .* t₃ \d'
    }

    It 'gives the ensembles of a TRAM model, and no verdict on the model of one' {
        $short = New-DiscreteTrajectory -State $labels[0..1999]
        $tram = $short, $short | New-Ensemble -PotentialEnergy $labels[0..1999], $labels[0..1999] -KT 2, 3 | Invoke-Tram
        $html = Get-Html $tram
        Get-PageText $html | Should -Match 'Verdict: partly checked.* Converged not checked .* Ensembles'
        & (Get-ScriptBlock $html) -tram $tram | Out-String | Should -Match 'FreeEnergy'
        Get-PageText (Get-Html $tram.GetModel(0)) | Should -Match 'Verdict: not checked .*several ensembles'
    }
}

Describe 'A crowded network' {
    BeforeAll {
        # Two groups of six states, with fast exchange within each. The 36 weak links between them are all alike.
        $rows = foreach ($from in 0..11) {
            , (0..11).ForEach({ $_ -eq $from ? 0.494 : (($_ -lt 6) -eq ($from -lt 6) ? 0.1 : 0.001) })
        }
        $model = New-MarkovModel -TransitionMatrix $rows
    }

    It 'shows all links of the slow process, though they are the least busy' {
        $rows = foreach ($from in 0..11) {
            $row = (0..11).ForEach({ ($_ -lt 6) -eq ($from -lt 6) ? 0.1 : 0.0 })
            if ($from % 6 -lt 3) { $row[($from + 6) % 12] = 0.001 }
            $row[$from] += 1 - ($row | Measure-Object -Sum).Sum
            , $row
        }
        New-MarkovModel -TransitionMatrix $rows | Export-Plot "$TestDrive/slow.svg" -Kind Network
        [regex]::Matches((Get-Content -Raw "$TestDrive/slow.svg"), 'stroke="#D81B3C"').Count | Should -Be 6
    }

    It 'shows more of a flux with a larger -Count' {
        $flux = $model | Get-ReactiveFlux -From 0 -To 11
        $shares = foreach ($count in 12, 16) {
            $null = (Get-FigureText $flux @{ Count = $count }) -match 'routes carry ([\d.]+)%'
            [double] $Matches[1]
        }
        $shares[0] | Should -BeGreaterThan 40
        $shares[1] | Should -BeGreaterThan $shares[0]
        Get-FigureText $flux @{ Count = 50 } | Should -Not -Match 'Shown'
    }
}

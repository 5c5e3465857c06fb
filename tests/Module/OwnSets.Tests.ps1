BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # The populations are 1/7, 2/7 and 4/7. From state 1 a passage to state 2 takes 7.5 steps, and from state 0, 12.5.
    $model = New-MarkovModel -TransitionMatrix (0.8, 0.2, 0), (0.1, 0.7, 0.2), (0, 0.1, 0.9)
    $sets = $model | New-MetastableSet -Set ([ordered]@{ open = 0; ajar = 1; shut = 2 })
    $labels = $model | Invoke-MarkovChain -StepCount 5000 -Seed 1
    $odd = '<b>&amp;', "it's `$(1+1)"
    $counted = $labels | New-MarkovModel -Lag 1 | New-MetastableSet -Set (0, 1), 2 -Name $odd
}

Describe 'New-MetastableSet' {
    It 'keeps the order given, whatever the populations' {
        $sets.Sets.Name | Should -Be open, ajar, shut
        Assert-Close $sets.Sets.Population (1 / 7), (2 / 7), (4 / 7)
    }

    It 'reads lists, a file and rows alike' {
        Set-Content "$TestDrive/sets.txt" '# two sets', '2', '0 1'
        $rows = $model | New-MetastableSet -Set 2, (0, 1) | Get-MetastableSet
        foreach ($given in (2, (0, 1)), "$TestDrive/sets.txt", $rows) {
            $read = ($model | New-MetastableSet -Set $given).Sets
            $read.ForEach({ "$($_.Name): $($_.States)" }) | Should -Be '0: 2', '1: 0 1'
        }
    }

    It 'joins the rows under one name' {
        $joined = $model | New-MetastableSet -Set ([ordered]@{ loose = $sets.Sets[0, 1]; tight = $sets.Sets[2] })
        Assert-Close $joined.Sets.Population (3 / 7), (4 / 7)
    }

    It 'gathers the states in no list, and says so' {
        $partial = $model | New-MetastableSet -Set @{ shut = 2 } -WarningVariable said -WarningAction SilentlyContinue
        $partial.Sets.Name | Should -Be shut, other
        $said | Should -BeLike "*'other'*42.8%*0, 1."
    }

    It 'sorts a hashtable that has no order, and says so' {
        $table = @{ b = 0; a = 1, 2 }
        $sorted = $model | New-MetastableSet -Set $table -WarningVariable said -WarningAction SilentlyContinue
        $sorted.Sets.Name | Should -Be a, b
        $said | Should -BeLike '*no order*'
    }

    It 'leaves out a state that is not connected, and says so' {
        $cut = New-DiscreteTrajectory -State 0, 2, 2, 2, 5, 5, 5, 2, 9 | New-MarkovModel -Lag 1 3>$null
        Get-Warning { $cut | New-MetastableSet -Set (0, 2), (5, 9) } | Should -BeLike '*left out: 0, 9.'
    }

    It 'refuses <Id>: <Message>' -ForEach @(
        @{ Given = @{ Set = (0, 1), (1, 2) }; Id = 'SetsOverlap'; Message = 'State 1 *' }
        @{ Given = @{ Set = (1, 2), 3 }; Id = 'StateNotFound'; Message = '*no state 3*' }
        @{ Given = @{ Set = 0, 1, 2 }; Id = 'TooFewSets'; Message = '*one set*' }
        @{ Given = @{ Set = [ordered]@{ a = 0, 1, 2; b = @() } }; Id = 'InvalidState'; Message = "*'b'*" }
        @{ Given = @{ Set = 0, (1, 2); Name = 'a' }; Id = 'LengthMismatch'; Message = '*1 name for 2 sets*' }
        @{ Given = @{ Set = 0, (1, 2); Name = 'a', 'A' }; Id = 'InvalidSetName'; Message = 'Two sets*' }
        @{ Given = @{ Set = 0, (1, 2); Name = '1', '2' }; Id = 'InvalidSetName'; Message = "*'S1'*" }
    ) {
        Assert-Error { $model | New-MetastableSet @Given } $Id $Message
    }
}

Describe 'The name of a set' {
    It 'stands for its state in a macrostate model' {
        $macrostates = $sets | New-MacrostateModel
        $passage = $macrostates | Get-MeanFirstPassageTime -FromSet open -ToSet shut
        Assert-Close $passage.Time 12.5
        $passage.FromName, $passage.ToName | Should -Be open, shut
        ($macrostates | Get-MeanFirstPassageTime -ToSet shut).FromName | Should -Be open, ajar
        $flux = $macrostates | Get-ReactiveFlux -FromSet open -ToSet shut
        Assert-Close $flux.Rate ($model | Get-ReactiveFlux -From 0 -To 2).Rate
        Assert-Close ($macrostates | Get-WaitingTime -FromSet open -ToSet shut -Step 2).Probability (0.2 * 0.2)
        Assert-Error { $macrostates | Get-ReactiveFlux -FromSet wide -ToSet shut } SetNotFound "*'open'*"
    }

    It 'stands for its number, in any letter case' {
        $byName = $sets | Get-MeanFirstPassageTime -FromSet OPEN -ToSet shut
        Assert-Close $byName.Time, ($sets | Get-MeanFirstPassageTime -FromSet 0 -ToSet '2').Time 12.5, 12.5
        $byName.FromName, $byName.ToName | Should -Be open, shut
        ($sets | Get-RelaxationCurve -Observable 5, 0, 0 -FromSet open -Step 0).Value | Should -Be 5
        ($counted | Get-StateSample -Set $odd[1] -Seed 1).State | Should -Be 2
        ($counted | Test-ChapmanKolmogorov -Set $odd[1] -Step 2).SetName | Should -Be $odd[1]
    }

    It 'is refused if no set has it' {
        Assert-Error { $sets | Get-ReactiveFlux -FromSet opne -ToSet 2 } SetNotFound "*'opne'*-FromSet*'open', 'ajar'*"
    }

    It 'is in the rows of fluxes and of macrostate models, also from an analysis file' {
        $made = ($sets | Get-ReactiveFlux -FromSet open -ToSet shut), ($sets | New-MacrostateModel), $sets
        $made | Export-Analysis "$TestDrive/named.emma"
        $flux, $macrostates, $read = Import-Analysis "$TestDrive/named.emma"
        ($flux | Get-ReactivePathway).Route | Should -Be 'open > ajar > shut'
        ($flux | Get-Committor).SetName | Should -Be open, ajar, shut
        ($macrostates | Get-StationaryDistribution).SetName | Should -Be open, ajar, shut
        $read.Sets.Name | Should -Be open, ajar, shut
    }

    It 'stays text in the <_> figure' -ForEach 'Network', 'Population', 'Membership', 'TimeSeries', 'ChapmanKolmogorov' {
        $counted | Export-Plot "$TestDrive/$_.svg" -Kind $_
        $texts = ([xml] (Get-Content "$TestDrive/$_.svg" -Raw)).svg.InnerText
        $odd.ForEach({ $texts.Contains($_) }) | Should -Be $true, $true
    }

    It 'stays text in the script of a report' {
        $counted | Export-Report "$TestDrive/report.html" 3>$null
        $page = Get-Content "$TestDrive/report.html" -Raw
        $page | Should -Not -Match '<b>&amp;'
        $command = [regex]::Match([Net.WebUtility]::HtmlDecode($page), 'New-MetastableSet -Set.*').Value
        (& ([scriptblock]::Create("`$model | $command"))).Sets.Name | Should -Be $odd
    }
}

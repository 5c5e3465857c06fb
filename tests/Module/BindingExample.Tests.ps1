BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Copy-Item "$ProjectRoot/examples/binding/*" $TestDrive -Include *.xtc, *.pdb
    $frames = Import-Trajectory "$TestDrive/run*.xtc" -Topology "$TestDrive/complex.pdb"
    $analysis = $frames | Invoke-MarkovAnalysis -Seed 1

    # Direct counts, with no model. The ligand is bound from when its carbon comes within 0.5 nm of the carboxylate's
    # until it is 1.5 nm away, which is beyond the reach of the forces.
    $events = @{ Bound = 0; Free = 0 }
    $seconds = @{ Bound = 0.0; Free = 0.0 }
    foreach ($run in $frames | Get-Feature -Distance 'name CG or (resname GDM and name C)') {
        $place = $null
        foreach ($distance in $run.GetColumn($run.ColumnNames[0])) {
            $last = $place
            if ($distance -lt 0.5) { $place = 'Bound' }
            if ($distance -gt 1.5) { $place = 'Free' }
            if (-not $last) { continue }
            $seconds[$last] += 2.5e-12
            if ($place -ne $last) { $events[$place]++ }
        }
    }
    $molar = 1 / (6.02214076e23 * 216e-24)
    $onRate = $events.Bound / $seconds.Free / $molar
    $offRate = $events.Free / $seconds.Bound
    $freeEnergy = -8.314462618e-3 * 500 * [Math]::Log($onRate / $offRate)

    # The ligand keeps its velocity for a few ps, which a model with a shorter lag cannot know.
    $model = $analysis.Clustering | New-MarkovModel -Lag 10ps

    # Both sides see the same events, so they must agree better than the 20% to which these fix a rate.
    function Assert-DirectCount($Row) {
        Assert-Close ($Row.OnRate / $onRate), ($Row.OffRate / $offRate) 1, 1 0.1
        Assert-Close ($Row.BindingCount / $events.Bound), ($Row.UnbindingCount / $events.Free) 1, 1 0.1
        Assert-Close $Row.FreeEnergy $freeEnergy 0.5
    }
}

Describe 'The peptide with guanidinium' {
    It 'has dozens of events, and stays bound for many frames' {
        $events.Bound, $events.Free | Should -BeGreaterThan 60
        1 / $offRate | Should -BeGreaterThan (30 * 2.5e-12)
    }

    It 'is found to be free or at the aspartate, with no hint' {
        $analysis.Status | Should -Be Supported
        $free, $bound = ($analysis | Get-MetastableSet).Description
        $free | Should -Be 'GDM free'
        $bound | Should -BeLike 'GDM at *ASP3*'
    }

    It 'has the constants of the direct counts within its intervals' {
        $row = $analysis | Get-BindingKinetics -Temperature 500
        $row.Method | Should -Be Model
        Assert-Close $row.Concentration $molar 1e-8
        $direct = @{ OnRate = $onRate; OffRate = $offRate; FreeEnergy = $freeEnergy }
        foreach ($name in $direct.Keys) {
            $direct[$name] | Should -BeGreaterThan $row."${name}Lower"
            $direct[$name] | Should -BeLessThan $row."${name}Upper"
        }
    }

    It 'has the constants themselves at a lag that outlasts the velocity of the ligand' {
        Assert-DirectCount ($model | Invoke-Pcca -SetCount 2 | Get-BindingKinetics -Temperature 500)
    }

    It 'has its free energy in the report at the temperature that is given' {
        $analysis | Export-Report "$TestDrive/report.html" -Temperature 500
        $null = (Get-Content "$TestDrive/report.html" -Raw) -match '(-[\d.]+) kJ/mol \([^)]*\) at 500 K'
        Assert-Close $Matches[1] $freeEnergy 1
    }

    It 'has the constants from a model without sets too' {
        Assert-DirectCount ($model | Get-BindingKinetics -Temperature 500)
    }
}

Describe 'A ligand that flickers across the border between two sets' {
    It 'binds and leaves only when it reaches the core of the other set' {
        # Solving for the mean first passage time from state 0 gives 156 steps to state 3, but 102 to state 2.
        $matrix = (0.98, 0.02, 0, 0), (0.5, 0, 0.5, 0), (0, 0.5, 0, 0.5), (0, 0, 0.02, 0.98)
        $states = New-MarkovModel -TransitionMatrix $matrix -Lag 1ns | Invoke-MarkovChain -StepCount 300000 -Seed 1
        $sets = $states | New-MarkovModel -Lag 1 | New-MetastableSet -Set (0, 1), (2, 3)

        $row = $sets | Get-BindingKinetics -FreeSet 0 -BoundSet 1 -Concentration 1

        Assert-Close (1e9 / $row.OnRate), (1e9 / $row.OffRate) 156, 156 15
        $row.BindingCount | Should -Be ($states | Get-WaitingTime -From 0 -To 3).Count
        $row.BoundStates | Should -Be 2, 3
    }
}

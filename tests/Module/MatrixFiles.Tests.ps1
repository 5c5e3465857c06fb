BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Push-Location $TestDrive
    $labelled = New-MarkovModel -TransitionMatrix (0.75, 0.25), (0.5, 0.5) -StateLabel 1, 3 -Lag 2ns
    $sets = New-MarkovModel -TransitionMatrix (0.8, 0.2, 0, 0), (0.2, 0.78, 0.02, 0), (0, 0.03, 0.67, 0.3), (0, 0, 0.3, 0.7) -Lag 2ns | Invoke-Pcca -SetCount 2
}

AfterAll { Pop-Location }

Describe 'Export-Matrix' {
    It 'writes rows as <Format>' -ForEach @(
        @{ Format = 'Dense'; Lines = 'DENSE 2 3', '1 0 0.1', '4 5 6' }
        @{ Format = 'Plain'; Lines = '1 0 0.1', '4 5 6' }
        @{ Format = 'Sparse'; Lines = 'SPARSE 2 3', '0 0 1', '0 2 0.1', '1 0 4', '1 1 5', '1 2 6' }
    ) {
        (1, 0, 0.1), (4, 5, 6) | Export-Matrix piped -Format $Format
        Export-Matrix given -InputObject (1, 0, 0.1), (4, 5, 6) -Format $Format
        Get-Content piped | Should -Be $Lines
        Get-Content given | Should -Be $Lines
        (Import-Matrix piped).ToArray()[0] | Should -Be 1, 0, 0.1
    }

    It 'writes numbers as a vector that reads back exactly, as text or .npy' {
        foreach ($name in 'v.txt', 'v.npy') {
            (1 / 3), -2e-300, 7 | Export-Matrix $name
            Import-Matrix $name -As Vector | Should -BeExactly @((1 / 3), -2e-300, 7)
        }
        Get-Content v.txt | Should -HaveCount 3
        (Get-Content v.npy -AsByteStream -TotalCount 1) | Should -Be 0x93
    }

    It 'keeps labels as row numbers unless it is compact' {
        Get-Warning { $labelled | Export-Matrix T } | Should -BeLike '*empty: 0, 2.'
        Get-Content T | Should -Be 'SPARSE 4 4', '1 1 0.75', '1 3 0.25', '3 1 0.5', '3 3 0.5'
        (New-MarkovModel -TransitionMatrix (Import-Matrix T) -WarningAction Ignore).States | Should -Be 1, 3
        $labelled | Export-Matrix T -Compact -Format Dense
        Get-Content T | Should -Be 'DENSE 2 2', '0.75 0.25', '0.5 0.5'
    }

    It 'writes counts, and fluxes per time unit' {
        New-DiscreteTrajectory 0, 0, 1, 0 | New-CountMatrix | Export-Matrix C -Format Plain
        Get-Content C | Should -Be '1 1', '1 0'
        $flux = $sets | Get-ReactiveFlux -From 0 -To 3
        $flux | Export-Matrix F
        Assert-Close (Import-Matrix F).GetElements().Value 0.0025, 0.0025, 0.0025
        $flux | Export-Matrix F -GrossFlux
        Assert-Close (Import-Matrix F).ToArray()[2][1] (0.003 / 144)
    }

    It 'writes sets as lists, labels or memberships' {
        $sets | Export-Matrix S
        Get-Content S | Should -Be '0 1', '2 3'
        $read = Import-Matrix S -As Sets
        ($sets.Model | Get-ReactiveFlux -From 0 -To 3 -Set $read).To | Should -Be 1
        $read[1, 0] | Export-Matrix swapped
        Get-Content swapped | Should -Be '2 3', '0 1'
        (4, 5, 6), 7 | Export-Matrix S -Format Sets
        Get-Content S | Should -Be '4 5 6', '7'
        $sets | Export-Matrix crisp -Format Vector
        Get-Content crisp | Should -Be 0, 0, 1, 1
        $sets | Export-Matrix fuzzy -Format Dense
        Assert-Close (Import-Matrix fuzzy).ToArray()[3] 0, 1
    }

    It 'refuses what it cannot write, and leaves the file as it was' {
        Set-Content kept '1 2'
        Assert-Error { (1, 2), (3, 4, 5) | Export-Matrix kept } RaggedRows
        Assert-Error { 1, 'x' | Export-Matrix kept } InvalidNumber
        Assert-Error { (1, 2), (3, 4) | Export-Matrix kept -Format Vector } NotAVector
        Assert-Error { 1.5 | Export-Matrix kept -Format Sets } InvalidState
        Assert-Error { $labelled, $labelled | Export-Matrix kept } SeveralModels
        Assert-Error { $labelled | Export-Matrix kept -GrossFlux } ConflictingParameters
        Assert-Error { Import-Matrix kept | Export-Matrix kept } OutputIsInput
        Assert-Error { 1 | Export-Matrix kept -NoClobber } FileExists
        Get-Content kept | Should -Be '1 2'
    }
}

Describe 'Import-Matrix' {
    It 'feeds counts, models and rates from a sparse file that could never be dense' {
        Set-Content P 'SPARSE 200000 200000', '0 0 0.9', '0 199999 0.1', '199999 0 0.2', '199999 199999 0.8'
        $matrix = Import-Matrix P
        $matrix.IsSparse | Should -BeTrue
        Assert-Error { New-Trajectory -Frame $matrix } TooLarge
        Assert-Close (New-MarkovModel -TransitionMatrix $matrix -WarningAction Ignore | Get-ImpliedTimescale -Count 1).Eigenvalue 0.7
        Assert-Close (New-CountMatrix -Count $matrix).TotalCount 2
        Set-Content K 'SPARSE 200000 200000', '0 0 -3', '0 199999 3', '199999 0 1', '199999 199999 -1'
        Assert-Close (Get-ReactiveFlux -RateMatrix (Import-Matrix K) -From 0 -To 199999 -WarningAction Ignore).Rate 3
    }

    It 'stands for a list of numbers or for rows' {
        Set-Content pi 0.5, 0.5
        $model = New-CountMatrix -Count (9, 1), (3, 3) | New-MarkovModel -StationaryDistribution (Import-Matrix pi)
        Assert-Close ($model | Get-StationaryDistribution).Probability 0.5, 0.5
        Set-Content wells '2 0 0 1 1', '1 5 5 1 1'
        (New-GaussianPotential (Import-Matrix wells)).Wells.Depth | Should -Be 2, 1
    }
}

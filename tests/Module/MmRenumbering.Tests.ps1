BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Push-Location $TestDrive
    Set-Content run.disctraj (@(0) + (2, 2, 2, 5, 5, 5) * 20 + 2, 9)
    $null = mm_connectivity -i run.disctraj -o largestSet
    $estimate = -split '-i run.disctraj -restrictToStates largestSet -prior 0.5 -outputtransitionmatrix T'
}

AfterAll { Pop-Location }

Describe 'The rows of the EMMA commands' {
    AfterEach { $env:EMMA_RENUMBER = $null }

    It 'keep the numbers of the states, and name the setting that changes this' {
        "$(mm_estimate @estimate -outputcountmatrix C 3>&1)" | Should -BeLike '*EMMA_RENUMBER=1*'
        Get-Content C | Should -Be 'SPARSE 10 10', '2 2 40.5', '2 5 20.5', '5 2 20.5', '5 5 40.5'
        "$(mm_transitionmatrixAnalysis -inputtransitionmatrix T -stationarydistribution pi 3>&1)" | Should -BeLike '*EMMA_RENUMBER=1*'
    }

    It 'are the states of -restrictToStates in every command with EMMA_RENUMBER=1' {
        Set-Content sets 2, 5
        $test = -split '-i run.disctraj -inputtransitionmatrix T -restrictToStates largestSet -sets sets -dtT 1 -dtTraj 1 -kmax 3'
        mm_estimate @estimate 3>$null
        $padded = mm_chapman @test 3>$null

        $env:EMMA_RENUMBER = 1
        "$(mm_estimate @estimate -outputcountmatrix C 3>&1)" | Should -Not -BeLike '*empty*'
        Get-Content C | Should -Be 'SPARSE 2 2', '0 0 40.5', '0 1 20.5', '1 0 20.5', '1 1 40.5'
        Assert-Close (mm_transitionmatrixAnalysis -inputtransitionmatrix T -stationarydistribution) (0.5, 0.5) 1e-12
        Set-Content sets 0, 1
        mm_chapman @test 3>$null | Should -Be $padded
        $null = mm_transitionmatrixSampling @estimate -randomseed 1 3>$null
        Get-Content T -First 1 | Should -Be 'SPARSE 2 2'
    }
}

BeforeDiscovery {
    $cases = Get-Content "$PSScriptRoot/../Reference/expected.json" -Raw | ConvertFrom-Json |
        ForEach-Object { @{ Kind = $_.kind; Name = $_.name } }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $check = "$ProjectRoot/tests/Reference/check.ps1"
}

Describe 'The comparison with deeptime and MDTraj' {
    It 'agrees on the <Kind> of <Name>' -ForEach $cases {
        & $check -Kind $Kind -Name $Name | Should -Be 'reference: 1 passed, 0 failed'
    }

    It 'fails on a wrong value' {
        $case = Get-Content "$ProjectRoot/tests/Reference/expected.json" -Raw | ConvertFrom-Json |
            Where-Object kind -EQ tica
        $case.eigenvalues[0] += 0.001
        $case | ConvertTo-Json -AsArray | Set-Content "$TestDrive/wrong.json"
        $lines = & $check -Expected "$TestDrive/wrong.json"
        $LASTEXITCODE | Should -Be 1
        $lines[0] | Should -BeLike 'FAIL tica*TICA eigenvalues*'
    }
}

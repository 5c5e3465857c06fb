param([string] $Filter = '*')

BeforeDiscovery {
    $commands = Get-Command -Module EmmaPS -CommandType Cmdlet | Where-Object { $_.Verb -and $_.Name -like $Filter } |
        ForEach-Object { @{ Command = $_ } }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Import-Module "$ProjectRoot/build/HelpPage.psm1"
}

Describe 'Help for <Command>' -ForEach $commands {
    BeforeAll {
        $file = "$ProjectRoot/docs/cmdlets/$Command.md"
        $page = Read-HelpPage $file
    }

    It 'agrees with the cmdlet (./build.sh Help rewrites it)' {
        [IO.File]::ReadAllText($file) | Should -BeExactly (Format-HelpPage $page $Command)
    }

    It 'gives Get-Help a synopsis, an example and every parameter' {
        $help = Get-Help $Command.Name -Full
        $help.Synopsis | Should -Match '^[A-Z].*\.$'
        $help.Examples.Example.Code | Should -Not -BeNullOrEmpty
        $described = @(@($help.Parameters.Parameter).Where({ $_.Description.Text }).Name)
        $common = [System.Management.Automation.Cmdlet]::CommonParameters
        $Command.Parameters.Keys.Where({ $_ -notin $described + $common }) | Should -BeNullOrEmpty
    }

    It 'has examples that run on the alanine dipeptide files, and warn only as the page says' {
        $page.Examples.Code -join "`n" | Should -Match $Command.Name
        Copy-Item $Ala2 "$TestDrive/$Command" -Recurse
        Push-Location "$TestDrive/$Command"
        $warnings = [Collections.Generic.List[string]]::new()
        try {
            & ([scriptblock]::Create($page.Examples.Code -join "`n")) 3>&1 | ForEach-Object {
                if ($_ -is [System.Management.Automation.WarningRecord]) { $warnings.Add($_.Message) } else { $_ }
            } | Out-String | Should -Not -BeNullOrEmpty
        }
        finally { Pop-Location }
        Get-UnmentionedWarning $page $warnings |
            Should -BeNullOrEmpty -Because 'the example must say: The warning "a few of its words" ...'
    }

    It 'has a table view for each type of output' {
        $types = $Command.OutputType.Name -like 'EmmaPS.*'
        @($types).Where({ $_ -is [string] -and -not (Get-FormatData $_) }) | Should -BeNullOrEmpty
    }
}

Describe 'A warning of an example' {
    It 'is mentioned only by a quotation of its words' {
        $page = @{ Examples = @(@{ Remarks = "The warning `"has no`nclear gap`" is due. So is the warning `"a`"." }) }
        $warnings = 'The spectrum has no clear gap.', 'A state was left out of a set.'
        Get-UnmentionedWarning $page $warnings | Should -Be $warnings[1]
        Get-UnmentionedWarning @{ Examples = @(@{ Remarks = 'It warns.' }) } $warnings | Should -Be $warnings
    }
}

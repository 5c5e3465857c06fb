param([string] $Filter = '*')

BeforeDiscovery {
    $commands = Get-Command -Module EmmaPS -CommandType Cmdlet | Where-Object { $_.Verb -and $_.Name -like $Filter } |
        ForEach-Object { @{ Command = $_ } }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Import-Module "$ProjectRoot/build/HelpPage.psm1", "$ProjectRoot/build/ShownOutput.psm1"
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
        @($help.Examples.Example)[0].Remarks[0].Text.Trim() | Should -BeExactly $page.Examples[0].Output.Trim()
        $described = @(@($help.Parameters.Parameter).Where({ $_.Description.Text }).Name)
        $common = [System.Management.Automation.Cmdlet]::CommonParameters
        $Command.Parameters.Keys.Where({ $_ -notin $described + $common }) | Should -BeNullOrEmpty
    }

    It 'has examples that run, show their present output (./build.sh Manual rewrites it) and warn only as the page says' {
        $page.Examples.Code -join "`n" | Should -Match $Command.Name
        $text = [IO.File]::ReadAllText($file)
        $results = @(Invoke-Page $text $ProjectRoot "$TestDrive/$Command")
        $results[0].Output | Should -Not -BeNullOrEmpty
        Update-ShownOutput $text $results | Should -BeExactly $text
        Get-UnmentionedWarning $page @($results.Warnings) |
            Should -BeNullOrEmpty -Because 'the example must say: The warning "a few of its words" ...'
    }

    It 'has a date, and leads to its method or format in the manual' {
        $page.Date | Should -Match '^\d\d/\d\d/\d{4}$'
        $page.Sections['RELATED LINKS'] | Should -Match '\]\(\.\./'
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

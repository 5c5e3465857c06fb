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
        $Command.Parameters.Keys.Where({ $_ -notin $described + [System.Management.Automation.Cmdlet]::CommonParameters }) | Should -BeNullOrEmpty
    }

    It 'has examples that run on the alanine dipeptide files' {
        $page.Examples.Code -join "`n" | Should -Match $Command.Name
        Copy-Item $Ala2 "$TestDrive/$Command" -Recurse
        Push-Location "$TestDrive/$Command"
        try { & ([scriptblock]::Create($page.Examples.Code -join "`n")) 3>$null | Out-String | Should -Not -BeNullOrEmpty }
        finally { Pop-Location }
    }

    It 'has a table view for each type of output' {
        $types = $Command.OutputType.Name -like 'EmmaPS.*'
        @($types).Where({ $_ -is [string] -and -not (Get-FormatData $_) }) | Should -BeNullOrEmpty
    }
}

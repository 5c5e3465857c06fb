BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $launchers = "$ProjectRoot/module/bin/mm"
    Push-Location (New-Item "$TestDrive/a folder [1]" -ItemType Directory).FullName.Replace('[', '`[').Replace(']', '`]')
    Set-Content -LiteralPath traj1.disctraj 0, 0, 0, 0, 1, 1, 0
    $expected = 'SPARSE 2 2', '0 0 0.75', '0 1 0.25', '1 0 0.5', '1 1 0.5'

    function Start-Launcher([string] $Path, [string[]] $ArgumentList, [string] $SearchPath = $env:PATH) {
        $start = [Diagnostics.ProcessStartInfo]::new($Path + ($IsWindows ? '.cmd' : ''), $ArgumentList)
        $start.WorkingDirectory = $PWD.ProviderPath
        $start.RedirectStandardOutput = $start.RedirectStandardError = $true
        $start.Environment['PATH'] = $SearchPath
        $process = [Diagnostics.Process]::Start($start)
        $errors = $process.StandardError.ReadToEndAsync()
        $lines = $process.StandardOutput.ReadToEnd().TrimEnd() -split '\r?\n'
        $process.WaitForExit()
        @{ ExitCode = $process.ExitCode; Lines = $lines; Errors = $errors.Result }
    }
}

AfterAll { Pop-Location }

Describe 'The mm_ functions' {
    It 'are those that have launchers, each with its usage as help' {
        $functions = (Get-Command -Module EmmaPS -CommandType Function).Name
        $functions | Sort-Object | Should -Be ((Get-ChildItem -LiteralPath $launchers -Filter *.bat).BaseName | Sort-Object)
        $functions | Should -HaveCount (Import-PowerShellDataFile "$ProjectRoot/EmmaPS.psd1").FunctionsToExport.Count
        (Get-Help mm_estimate).Description.Text -join ' ' | Should -BeLike '*-restrictToStates*'
        (mm_estimation -help)[0] | Should -BeLike 'Usage: mm_estimation *'
    }

    It 'work in the PowerShell location, with the flags that common parameters would take' {
        mm_estimate -i traj#.disctraj -prior 0 | Should -Be $expected
        $null = mm_connectivity -i traj1.disctraj -o largest
        Get-Content -LiteralPath largest | Should -Be '0 1'
        foreach ($flag in '-v', '-Verbose', '-ea', '-d', '-Name') {
            Assert-Error ([scriptblock]::Create("mm_estimate -i traj1.disctraj $flag")) InvalidArguments "Unknown flag '$flag'*"
        }
    }

    It 'take number-like names as they were typed, in any culture' {
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            $null = mm_connectivity -i traj1.disctraj -o 1.0
            $null = mm_connectivity -i traj1.disctraj -o 007
            $null = mm_connectivity -i traj1.disctraj -o 1kb
            $null = mm_connectivity -i traj1.disctraj -o 0x10
            $step = 0.25
            Set-Content -LiteralPath well '0 0 0 1 1'
            mm_generate -potdef well -start -1.5 -2e-1 -dt $step -sigma 0 -steps 2 -randomseed 1 -o flat
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
        Test-Path -LiteralPath '1.0', '007', '1kb', '0x10' | Should -Not -Contain $false
        Get-Content -LiteralPath flat | Should -Be '0 -1.5 -0.2', '0.25 -1.5 -0.2'
    }

    It 'take arrays, file objects and PowerShell drives' {
        Set-Content -LiteralPath observable 0, 1
        $files = Get-Item -LiteralPath traj1.disctraj
        mm_timescales -i $files -lagtimes 1, 2 -neig 2 | Should -Be (mm_timescales -i traj1.disctraj -lagtimes 1 2 -neig 2)
        mm_estimate -i @($files) -prior 0 -outputtransitionmatrix TestDrive:/T
        mm_observables -i TestDrive:/T -autocorrelation observable -relax 1, 2, 5 | Should -HaveCount 3
        Get-Content TestDrive:/T | Should -Be $expected
    }

    It 'pass warnings on, and stop the calling script at a failure' {
        Set-Content -LiteralPath gaps 0, 2, 0, 2
        Get-Warning { mm_estimate -i gaps } | Should -BeLike '*rows of the file are empty: 1.'
        $shell = [powershell]::Create()
        try {
            $null = $shell.AddCommand('Import-Module').AddArgument("$ProjectRoot/EmmaPS.psd1").Invoke()
            $shell.Commands.Clear()
            { $shell.AddScript('mm_estimate -i nothing; $global:wentOn = $true').Invoke() } | Should -Throw '*No file matches*'
            $shell.Runspace.SessionStateProxy.GetVariable('wentOn') | Should -BeNullOrEmpty
        }
        finally { $shell.Dispose() }
    }
}

Describe 'The launchers' {
    It 'print results, and exit with 1 for bad data and 2 for a bad command line' {
        $result = Start-Launcher "$launchers/mm_estimation" '-i', '*#.disctraj', '-prior', '0'
        $result.Lines | Should -Be $expected
        $result.ExitCode | Should -Be 0
        $result = Start-Launcher "$launchers/mm_estimate" '-i', 'no such file'
        $result.ExitCode | Should -Be 1
        $result.Errors | Should -BeLike 'mm_estimate: No file matches *no such file*'
        $result = Start-Launcher "$launchers/mm_estimate" '-bogus'
        $result.ExitCode | Should -Be 2
        $result.Errors | Should -BeLike "*Unknown flag '-bogus'*Usage: mm_estimate*"
    }

    It 'start through a chain of symbolic links' -Skip:$IsWindows {
        $null = [IO.File]::CreateSymbolicLink("$TestDrive/first", "$launchers/mm_estimate")
        $null = [IO.File]::CreateSymbolicLink("$($PWD.ProviderPath)/second", '../first')
        (Start-Launcher "$($PWD.ProviderPath)/second" '-i', 'traj1.disctraj', '-prior', '0').Lines | Should -Be $expected
    }

    It 'use PowerShell where dotnet is not on the PATH, and say what they need where neither is' -Skip:$IsWindows {
        $tools = (New-Item "$TestDrive/tools" -ItemType Directory).FullName
        $null = [IO.File]::CreateSymbolicLink("$tools/bash", (Get-Command bash)[0].Source)
        $result = Start-Launcher "$launchers/mm_estimate" '-help' $tools
        $result.ExitCode | Should -Be 127
        $result.Errors | Should -BeLike '*needs .NET 10*'

        $self = [IO.Path]::GetFileName([Environment]::ProcessPath) -eq 'dotnet' ? "'$([Environment]::ProcessPath)' '$PSHOME/pwsh.dll'" : "'$([Environment]::ProcessPath)'"
        Set-Content "$tools/pwsh" '#!/usr/bin/env bash', "exec $self `"`$@`""
        [IO.File]::SetUnixFileMode("$tools/pwsh", 'UserRead, UserExecute')
        $result = Start-Launcher "$launchers/mm_estimate" '-i', 'traj1.disctraj', '-prior', '0.0', '-outputtransitionmatrix', '$true' $tools
        $result.ExitCode | Should -Be 0
        Get-Content -LiteralPath '$true' | Should -Be $expected
        (Start-Launcher "$launchers/mm_estimate" '-i:x' $tools).ExitCode | Should -Be 2
    }
}

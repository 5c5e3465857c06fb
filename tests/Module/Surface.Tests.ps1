BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $cmdlets = Get-Command -Module EmmaPS -CommandType Cmdlet
}

Describe 'The public surface' {
    It 'is as recorded: a line that goes missing breaks scripts, and ./build.sh Surface records new ones' {
        $changes = Compare-Object (Get-Content "$ProjectRoot/tests/PublicSurface.txt") (& "$ProjectRoot/build/Get-PublicSurface.ps1") -CaseSensitive
        $changes.ForEach({ "$($_.SideIndicator -eq '<=' ? 'gone' : 'new'): $($_.InputObject)" }) | Should -BeNullOrEmpty
    }

    It 'is listed in the manifest, which autoloading reads' {
        $declared = [EmmaPS.Commands.EmmaCommand].Assembly.GetExportedTypes().GetCustomAttributes([System.Management.Automation.CmdletAttribute], $false) |
            ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object
        (Import-PowerShellDataFile "$ProjectRoot/EmmaPS.psd1").CmdletsToExport | Sort-Object | Should -Be $declared
    }

    It 'uses approved verbs' {
        $cmdlets.Where({ $_.Verb -notin (Get-Verb).Verb }) | Should -BeNullOrEmpty
    }

    It 'gives no row a property that an array of rows would hide' {
        $cmdlets.OutputType.Type.Where({ $_.Namespace -eq 'EmmaPS' }).GetProperties().Where({ $_.Name -in 'Count', 'Length', 'Rank' }) | Should -BeNullOrEmpty
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $cmdlets = Get-Command -Module EmmaPS -CommandType Cmdlet
    $parameters = $cmdlets.ForEach({ $_.Parameters.Values }).Where({ $_.Name -notin [System.Management.Automation.Cmdlet]::CommonParameters })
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

    It 'gives a parameter one type in all cmdlets, alone or as a list' {
        $homonyms = 'Center', 'Count', 'Dihedral', 'Format', 'Frame', 'Method', 'Model', 'Set', 'Start', 'State'
        $mixed = $parameters | Group-Object Name | Where-Object {
            @($_.Group.ParameterType.ForEach({ [Nullable]::GetUnderlyingType($_) ?? $_.GetElementType() ?? $_ }) | Select-Object -Unique).Count -gt 1
        }
        $mixed.Name | Should -Be $homonyms
    }

    It 'takes no empty list for a default' {
        $optional = $parameters.Where({ $_.ParameterType.IsArray -and $_.ParameterSets.Values.IsMandatory -contains $false })
        $optional.Where({ -not $_.Attributes.Where({ $_ -is [ValidateNotNullOrEmpty] }) }).Name | Should -Be ArgumentList
    }

    It 'gives no row a property that an array of rows would hide, but for Set' {
        $members = (Get-Member -InputObject @()).Name + 'Count'
        $hidden = $cmdlets.OutputType.Type.Where({ $_.Namespace -eq 'EmmaPS' }).GetProperties().Name.Where({ $_ -in $members })
        $hidden | Select-Object -Unique | Should -Be Set
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Import-Module "$ProjectRoot/build/SurfaceRecord.psm1"
    $surface = @(& "$ProjectRoot/build/Get-PublicSurface.ps1")
    $cmdlets = Get-Command -Module EmmaPS -CommandType Cmdlet
    $common = [System.Management.Automation.Cmdlet]::CommonParameters
    $parameters = $cmdlets.ForEach({ $_.Parameters.Values }).Where({ $_.Name -notin $common })
}

Describe 'The public surface' {
    It 'keeps every line of <_>' -ForEach 'PublicSurface-0.1.txt', 'PublicSurface.txt' {
        Get-RemovedFact (Get-Content "$ProjectRoot/tests/$_") $surface | Should -BeNullOrEmpty
    }

    It 'is recorded, with all of release 0.1 (./build.sh Surface adds new lines)' {
        [string[]] $lines = Get-Content "$ProjectRoot/tests/PublicSurface.txt"
        $recorded = [Collections.Generic.HashSet[string]]::new($lines)
        $released = Get-Content "$ProjectRoot/tests/PublicSurface-0.1.txt"
        ($released + $surface).Where({ -not $recorded.Contains($_) }) | Should -BeNullOrEmpty
    }

    It 'is listed in the manifest, which autoloading reads' {
        $types = [EmmaPS.Commands.EmmaCommand].Assembly.GetExportedTypes()
        $declared = $types.GetCustomAttributes([System.Management.Automation.CmdletAttribute], $false) |
            ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object
        (Import-PowerShellDataFile "$ProjectRoot/EmmaPS.psd1").CmdletsToExport | Sort-Object | Should -Be $declared
    }

    It 'uses approved verbs' {
        $cmdlets.Where({ $_.Verb -notin (Get-Verb).Verb }) | Should -BeNullOrEmpty
    }

    It 'gives a parameter one type in all cmdlets, alone or as a list' {
        # Each has two meanings. -Index is a GROMACS index file on import, and the ensemble of each frame in New-Ensemble.
        # -MinimumPopulation is a number of frames in Invoke-DensityClustering, and a share in Invoke-Mpp.
        $homonyms = 'Center', 'Count', 'Dihedral', 'Format', 'Frame', 'Index', 'Method', 'MinimumPopulation',
            'Model', 'Start', 'State'
        $mixed = $parameters | Group-Object Name | Where-Object {
            $types = $_.Group.ParameterType.ForEach({ [Nullable]::GetUnderlyingType($_) ?? $_.GetElementType() ?? $_ })
            @($types | Select-Object -Unique).Count -gt 1
        }
        $mixed.Name | Should -Be $homonyms
    }

    It 'takes no empty list for a default' {
        $lists = $parameters.Where({ $_.ParameterType.IsArray })
        $optional = $lists.Where({ $_.ParameterSets.Values.IsMandatory -contains $false })
        $unchecked = $optional.Where({ -not $_.Attributes.Where({ $_ -is [ValidateNotNullOrEmpty] }) })
        $unchecked.Name | Should -Be ArgumentList
    }

    It 'gives no row a property that an array of rows would hide, but for Set' {
        $members = (Get-Member -InputObject @()).Name + 'Count'
        $outputs = $cmdlets.OutputType.Type.Where({ $_.Namespace -eq 'EmmaPS' })
        $hidden = $outputs.GetProperties().Name.Where({ $_ -in $members })
        $hidden | Select-Object -Unique | Should -Be Set
    }
}

Describe 'Recording the surface' {
    BeforeEach {
        $record = "$TestDrive/record.txt"
        $command = 'command Get-B'
        $parameter = 'parameter Get-B -Lag Int32 position=0 alias=L'
        Set-Content $record $command, $parameter
    }

    It 'adds new lines in order' {
        Update-SurfaceRecord $record $command, $parameter, 'command Get-A'
        Get-Content $record | Should -Be 'command Get-A', $command, $parameter
    }

    It 'fails on a removal, and writes nothing' {
        { Update-SurfaceRecord $record $parameter, 'command Get-A' } | Should -Throw "*gone*$command"
        Get-Content $record | Should -Be $command, $parameter
    }

    It 'fails if the parameter becomes <_>' -ForEach @(
        '-Lags Int32 position=0 alias=L'
        '-Lag Boolean position=0 alias=L'
        '-Lag Int32 position=1 alias=L'
        '-Lag Int32 position=0'
        '-Lag Int32 mandatory position=0 alias=L'
    ) {
        $changed = "parameter Get-B $_"
        { Update-SurfaceRecord $record $command, $changed } | Should -Throw "*$parameter"
    }

    It 'keeps the old line of a parameter that takes more than before' {
        $wider = 'parameter Get-B -Lag Object piped position=0 alias=L alias=Tau'
        Update-SurfaceRecord $record $command, $wider
        Get-Content $record | Should -Be $command, $parameter, $wider
    }
}

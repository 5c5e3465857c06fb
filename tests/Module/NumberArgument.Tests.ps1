BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $model = New-MarkovModel -TransitionMatrix (0.75, 0.25), (0.5, 0.5)
}

Describe 'A number given as text' {
    It 'is refused with a comma, alone or in a list' {
        Assert-Error { $model | Get-StationaryDistribution -Temperature '298,15' } ParameterArgumentTransformationError "*Temperature*'298,15'*point*"
        Assert-Error { Invoke-ReplicaExchange -KT 1, '2,5' } ParameterArgumentTransformationError "*'2,5'*"
    }

    It 'is read with a point' {
        ($model | Get-StationaryDistribution -Temperature '298.15').FreeEnergy | Should -Be ($model | Get-StationaryDistribution -Temperature 298.15).FreeEnergy
    }

    It 'is checked by every parameter that takes fractions' {
        $unchecked = foreach ($cmdlet in Get-Command -Module EmmaPS -CommandType Cmdlet) {
            $cmdlet.Parameters.Values |
                Where-Object { ([Nullable]::GetUnderlyingType($_.ParameterType) ?? $_.ParameterType.GetElementType() ?? $_.ParameterType) -in [double], [float], [decimal] } |
                Where-Object { 'NumberArgumentAttribute' -notin $_.Attributes.ForEach({ $_.GetType().Name }) } |
                ForEach-Object { "$cmdlet -$($_.Name)" }
        }
        $unchecked | Should -BeNullOrEmpty
    }
}

Describe 'A whole number' {
    It 'is refused as text with a comma or a fraction by every parameter that takes one' {
        $wholeTypes = [sbyte], [byte], [short], [ushort], [int], [uint], [long], [ulong], [bigint]
        $checked = 0
        $misread = foreach ($cmdlet in Get-Command -Module EmmaPS -CommandType Cmdlet) {
            foreach ($parameter in $cmdlet.Parameters.Values) {
                if ($parameter.Name -in [System.Management.Automation.Cmdlet]::CommonParameters) { continue }
                $type = $parameter.ParameterType
                while ($type.IsArray) { $type = $type.GetElementType() }
                $type = [Nullable]::GetUnderlyingType($type) ?? $type
                if ($type -notin $wholeTypes -and $type.Name -ne 'TimeValue') { continue }

                $checked++
                $texts = $type -in $wholeTypes ? '1,5', '1.5' : '1,5', '1,5ps'
                foreach ($text in $texts) {
                    $arguments = @{ $parameter.Name = $parameter.ParameterType.IsArray ? @('1', $text) : $text }
                    $id = try { $null = & $cmdlet @arguments } catch { $_.FullyQualifiedErrorId }
                    if ($id -notlike 'ParameterArgumentTransformationError,*') { "$cmdlet -$($parameter.Name) '$text'" }
                }
            }
        }
        $misread | Should -BeNullOrEmpty -Because 'such parameters need [WholeNumberArgument] or [IndexArgument]'
        $checked | Should -BeGreaterThan 200
    }

    It 'is named in the error, with its parameter' {
        $refused = { $model | Get-ImpliedTimescale -Count '1,5' }
        Assert-Error $refused ParameterArgumentTransformationError "*Count*'1,5' has a comma*"
    }

    It 'is read from text, and rounded where a script computed a count' {
        foreach ($count in '3', '3.0', '3e0', (10 / 3)) {
            ($model | Invoke-MarkovChain -StepCount $count -Seed 1).FrameCount | Should -Be 3
        }
    }

    It 'is not rounded where it names a process or a set' {
        Assert-Error { $model | Get-Eigenvector -Process 1.5 } ParameterArgumentTransformationError '*1.5*'
        Assert-Error { $model | Get-ReactiveFlux -FromSet 0.5 -ToSet 1 } ParameterArgumentTransformationError '*0.5*'
    }
}

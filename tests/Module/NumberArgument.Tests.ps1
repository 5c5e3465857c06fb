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

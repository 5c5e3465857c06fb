BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function New-Series([string] $Name, [double] $Step, [double] $Start = 0, [string] $Axis = 'Time (ps)') {
        $rows = 0..199 | ForEach-Object { '{0} {1}' -f ($Start + $_ * $Step).ToString([cultureinfo]::InvariantCulture), ([int] ($_ / 7) % 2) }
        Set-Content "$TestDrive/$Name.xvg" (@("@ xaxis label `"$Axis`"") + $rows)
        "$TestDrive/$Name.xvg"
    }

    $frames = Import-Trajectory (New-Series frames 5)
    $states = $frames | Invoke-KMeans -ClusterCount 2 -Seed 1
    $model = $states | New-MarkovModel -Lag 1
}

Describe 'Data that are paired frame by frame' {
    It 'share a time step in <Name>' -ForEach @(
        @{ Name = 'energies from a file'; Pair = { $states | New-Ensemble -Temperature 300 -PotentialEnergy $args[0] } }
        @{ Name = 'imported energies'; Pair = { $states | New-Ensemble -Temperature 300 -PotentialEnergy (Import-Trajectory $args[0]) } }
        @{ Name = 'observables'; Pair = { $model | Get-Expectation -Observable (Import-Trajectory $args[0]) } }
        @{ Name = 'the axes of a surface'; Pair = { $model | Get-FreeEnergySurface -Trajectory (Import-Trajectory $args[0]) } }
        @{ Name = 'samples'; Pair = { $model | Get-StateSample -Trajectory (Import-Trajectory $args[0]) -Count 1 } }
        @{ Name = 'weights'; Pair = { $frames | Get-Covariance -Weight (Import-Trajectory $args[0]) } }
    ) {
        $WarningPreference = 'SilentlyContinue'
        { & $Pair (New-Series faster 1) } | Should -Throw -ErrorId 'TimeStepMismatch,*'
        & $Pair (New-Series same 0.005 -Axis 'Time (ns)') | Should -Not -BeNullOrEmpty
        & $Pair (New-Series unnamed 0.005 -Axis 'Time') | Should -Not -BeNullOrEmpty
    }

    It 'start together' {
        $later = Import-Trajectory (New-Series later 5 -Start 50)
        { $model | Get-Expectation -Observable $later } | Should -Throw -ErrorId 'StartTimeMismatch,*'
    }

    It 'may be the same frames of one file, of which only one import was told the true step' {
        $told = Import-Trajectory $frames.Path -TimeStep 1ns | Invoke-KMeans -ClusterCount 2 -Seed 1 | New-MarkovModel -Lag 1
        $told | Get-Expectation -Observable $frames | Should -HaveCount 1
    }
}

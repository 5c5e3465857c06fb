BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'New-Trajectory' {
    It 'takes rows of numbers' {
        $trajectory = New-Trajectory -Frame (1, 2), (3, 4), (5, 6)
        $trajectory.FrameCount, $trajectory.Dimension, $trajectory.TimeUnit | Should -Be 3, 2, 'frames'
        $trajectory.GetFrame(2) | Should -Be 5, 6
        $trajectory.ToArray()[1] | Should -Be 3, 4
        $trajectory.ToMatrix()[2, 0] | Should -Be 5
    }

    It 'takes a flat list as one column' {
        (New-Trajectory -Frame 0, 0, 10).GetColumn('Column1') | Should -Be 0, 0, 10
    }

    It 'takes properties of piped objects, as text too' {
        $trajectory = "a,b`n1.5,2`n3,4e1" | ConvertFrom-Csv | New-Trajectory -Property b, a
        $trajectory.ColumnNames | Should -Be 'b', 'a'
        $trajectory.GetColumn('b') | Should -Be 2, 40
    }

    It 'names the row of a fault' {
        Assert-Error { New-Trajectory -Frame (1, 2), (3, 4, 5) } RaggedRows '*Row 2*3 numbers*'
        Assert-Error { New-Trajectory -Frame 1, ([double]::NaN) } InvalidNumber '*row 2*'
        Assert-Error { New-Trajectory -Frame 1, '1,5' } InvalidNumber "*'1,5'*"
        Assert-Error { New-Trajectory -Frame 1, 1e300 } InvalidNumber '*Row 2*'
    }
}

Describe 'New-DiscreteTrajectory' {
    It 'takes labels as an argument or from the pipeline' {
        (New-DiscreteTrajectory -State 0, 2, -1).ToArray() | Should -Be 0, 2, -1
        (1..3 | New-DiscreteTrajectory).ToArray() | Should -Be 1, 2, 3
    }

    It 'does not round a label' {
        Assert-Error { New-DiscreteTrajectory -State 1, 3.5 } InvalidState '*3.5*'
    }
}

Describe 'A time argument' {
    It 'keeps its unit' {
        $trajectory = New-DiscreteTrajectory 0, 1 -TimeStep 0.2ns
        $trajectory.TimeStep, $trajectory.TimeUnit | Should -Be 0.2, 'ns'
        (New-DiscreteTrajectory 0, 1 -TimeStep 0.1).TimeUnit | Should -Be 'time'
    }

    It 'is read as typed where PowerShell sees a UInt16' {
        $trajectory = New-DiscreteTrajectory 0, 1 -TimeStep 1.5us
        $trajectory.TimeStep, $trajectory.TimeUnit | Should -Be 1.5, 'us'
    }

    It 'is refused where only the rounded UInt16 is left' {
        $step = 1.5us
        { New-DiscreteTrajectory 0, 1 -TimeStep $step } | Should -Throw '*quotes*'
    }
}

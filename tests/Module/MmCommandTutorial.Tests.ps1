Describe 'The EMMA tutorial with commands and with cmdlets' {
    BeforeAll {
        . "$PSScriptRoot/Common.ps1"
        $null = & "$ProjectRoot/examples/emma-tutorial/WithCommands.ps1" -Folder $TestDrive -StepCount 300000 3>$null
        $null = . "$ProjectRoot/examples/emma-tutorial/WithCmdlets.ps1" -StepCount 300000 3>$null

        function Read-Column([string] $Name, [int] $Column = 0) { (Import-Matrix "$TestDrive/$Name" -WarningAction Ignore).ToArray().ForEach({ $_[$Column] }) }
    }

    It 'finds the same centres and states' {
        [float[]] (Read-Column discretized/clusterCenters.dat 1) | Should -Be $clusters.Centers.GetColumn('y')
        $states = (Import-DiscreteTrajectory "$TestDrive/discretized/traj2.disctraj").ToArray()
        [Linq.Enumerable]::SequenceEqual($states, $clusters.DiscreteTrajectories[1].ToArray()) | Should -BeTrue
    }

    It 'finds the same slow coordinates' {
        Assert-Close (Read-Column tica_values.dat) $tica.Eigenvalues
        Assert-Close (Read-Column pca_values.dat) $pca.Eigenvalues
        Assert-Close (Read-Column dist_acf.dat 5) ($distanceAcf | Where-Object Column -EQ Column6).Value
        Assert-Close (Read-Column ic_acf.dat 4) ($componentAcf | Where-Object Column -EQ TIC5).Value 1e-6
    }

    It 'finds the same timescales, matrix and sets' {
        Assert-Close (Read-Column its/result.its 0) ($timescales | Where-Object Process -EQ 2).LagTime
        foreach ($process in 2, 3) { Assert-Close (Read-Column its/result.its ($process - 1)) ($timescales | Where-Object Process -EQ $process).Timescale }
        Assert-Close (Import-Matrix "$TestDrive/matrix/*.ascii").GetElements().Value ($model | Get-Transition).Probability 1e-14
        Get-Content "$TestDrive/pcca/sets.ascii" | Should -Be $sets.Sets.ForEach({ $_.States -join ' ' })
    }

    It 'gives the same Chapman-Kolmogorov test' {
        $rows = (Get-Content "$TestDrive/chapman/result").Where({ $_ -and $_ -notlike '0.0 *' }) -split ' '
        Assert-Close $rows $test.ForEach({ $_.Time, $_.Predicted, $_.Estimated, $_.StandardError })
    }

    It 'gives the same committors, and fluxes per lag in place of per time' {
        Assert-Close (Read-Column tpt/forwardcommittor.ascii) ($flux | Get-Committor).Forward
        Assert-Close (Read-Column tpt/coarsedbackwardcommittor.ascii) ($coarseFlux | Get-Committor).Backward
        Assert-Close ((Get-Content "$TestDrive/tpt/rate.txt") -replace '.*: ') (80 * $flux.TotalFlux), (80 * $flux.Rate)
        Assert-Close (Import-Matrix "$TestDrive/tpt/coarsedflux.ascii").GetElements().Value ($coarseFlux | Get-Transition | Where-Object GrossFlux).ForEach({ 80 * $_.GrossFlux })
    }

    It 'gives the same correlation functions and populations' {
        Assert-Close (Read-Column observe/auto.txt 1) $autocorrelation.Value
        Assert-Close (Read-Column observe/cross.txt 1) $crossCorrelation.Value
        Assert-Close (Read-Column tram_test/results.dat 1) ($populations | Where-Object State -EQ 1).Probability
    }
}

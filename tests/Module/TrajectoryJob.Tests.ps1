BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/SlurmCluster.ps1"
    Push-Location $TestDrive
    foreach ($number in 1, 2, 10) { Set-Content "run$number.txt" $number }
}

AfterAll { Pop-Location }

Describe 'Invoke-TrajectoryJob' {
    It 'carries values and models to a worker and back' {
        $odd = New-Item -Path 'odd $(x) ''[1]''; %a.txt' -Value "0`n1`n10`n11"
        $clusters = Import-Trajectory -LiteralPath $odd | Invoke-KMeans -ClusterCount 2 -Seed 1
        $options = @{ Lag = 1; CountMode = [EmmaPS.CountMode]::Sample }
        $nested = [pscustomobject] @{ Numbers = 0.1, 5GB, [double]::NaN; Nothing = $null; Models = @{ Clusters = $clusters } }
        $text, $echo, $counts, $row = Get-Item -LiteralPath $odd | Invoke-TrajectoryJob {
            [CmdletBinding()] param($Text, $Model)
            Write-Warning 'from the worker'
            $WarningPreference = 'SilentlyContinue'
            "$Text $($using:nested.Numbers[0])"
            $using:nested
            $counts = Import-Trajectory -LiteralPath $_ | ConvertTo-DiscreteTrajectory -Model $Model | New-CountMatrix @using:options
            $counts
            $counts | Get-ConnectedSet | Select-Object -First 1
        } -ArgumentList '$(exit) "''', $clusters -WarningVariable warnings -WarningAction SilentlyContinue

        $text | Should -BeExactly '$(exit) "'' 0.1'
        $echo.Numbers.ForEach({ "$_ $($_.GetType().Name)" }) | Should -Be '0.1 Double', '5368709120 Int64', 'NaN Double'
        $echo.Models.Clusters | Should -Be $clusters
        $counts.CountMode, $counts.TotalCount | Should -Be 'Sample', 3
        $row.PSObject.TypeNames[0] | Should -Be EmmaPS.ConnectedSet
        "$warnings" | Should -Be 'Shard 0: from the worker'
        'EmmaPS-jobs' | Should -Not -Exist
    }

    It 'keeps the input order, and repeats only a shard that failed or whose file changed' {
        $job = @{ Path = 'run*.txt'; ShardCount = 2; WorkFolder = 'work' }
        $work = {
            $numbers = $input | ForEach-Object { Get-Content $_ }
            Add-Content "started$(@($numbers)[0])" x
            if ('10' -in $numbers -and -not (Test-Path repaired)) { Get-Item absent.txt }
            $numbers
        }
        Assert-Error { Invoke-TrajectoryJob @job -ScriptBlock $work } ShardFailed 'Shard 1 (*run10.txt) failed*absent.txt*'
        $null = New-Item repaired
        Invoke-TrajectoryJob @job -ScriptBlock $work | Should -Be 1, 2, 10
        @(Get-Content started1).Count | Should -Be 1
        Set-Content run1.txt 3
        Invoke-TrajectoryJob @job -ScriptBlock $work | Should -Be 3, 2, 10
        @(Get-Content started*).Count | Should -Be 4
    }

    It 'never takes a result for another script, argument, variable or file that the worker imported' {
        $job = @{ Path = 'run2.txt'; WorkFolder = 'stale' }
        $work = { Add-Content runs x; "$args $($using:model.Lag) $((Import-Trajectory other.txt).GetFrame(0))" }
        $model = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8)
        Set-Content other.txt 5
        foreach ($pass in 1, 2) { Invoke-TrajectoryJob @job -ScriptBlock $work -ArgumentList a | Should -Be 'a 1 5' }
        @(Get-Content runs).Count | Should -Be 1
        Set-Content other.txt 6
        Invoke-TrajectoryJob @job -ScriptBlock $work -ArgumentList a | Should -Be 'a 1 6'
        Invoke-TrajectoryJob @job -ScriptBlock $work -ArgumentList b | Should -Be 'b 1 6'
        $model = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) -Lag 2
        Invoke-TrajectoryJob @job -ScriptBlock $work -ArgumentList b | Should -Be 'b 2 6'
        Assert-Error { Invoke-TrajectoryJob @job -ScriptBlock { $using:model; exit } -ArgumentList b } ShardFailed
    }

    It 'ends its workers when the pipeline is stopped' {
        $shell = [powershell]::Create().AddScript({
                Import-Module $args[0]
                Set-Location $args[1]
                Invoke-TrajectoryJob run2.txt -ScriptBlock { Set-Content draft $PID; Move-Item draft worker; Start-Sleep 600 } -WorkFolder stopped
            }).AddArgument("$ProjectRoot/EmmaPS.psd1").AddArgument($TestDrive)
        $null = $shell.BeginInvoke()
        Wait-Until { Test-Path worker } 'the worker'
        $worker = Get-Process -Id (Get-Content worker)
        $shell.Stop()
        $worker.WaitForExit(60000) | Should -BeTrue
        $shell.Dispose()
    }

    It 'refuses what cannot work before it starts a worker' {
        Assert-Error { Invoke-TrajectoryJob run2.txt -ScriptBlock { $using:undefined } } UsingVariableNotFound '*$undefined*'
        { Invoke-TrajectoryJob run2.txt -ScriptBlock { 1 } -Partition short } | Should -Throw '*-Partition*-Slurm*'
        Assert-Error { Invoke-TrajectoryJob run2.txt -ScriptBlock { 1 } -Slurm -SlurmOption '--account', 'chem' } InvalidSlurmOption "*'chem'*"
        Assert-Error { Invoke-TrajectoryJob run2.txt -ScriptBlock { 1 } -Slurm -SlurmOption '--array=1-5' } InvalidSlurmOption
        $loop = @{}
        $loop.Self = $loop
        Assert-Error { Invoke-TrajectoryJob run2.txt -ScriptBlock { $using:loop } } WrongInput '*contains itself*'
    }
}

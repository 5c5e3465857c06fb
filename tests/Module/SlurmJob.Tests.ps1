BeforeDiscovery {
    . "$PSScriptRoot/SlurmCluster.ps1"
    $obstacle = Get-SlurmObstacle
    if ($obstacle) { Write-Warning "Skipping the Slurm tests: $obstacle." }
}

Describe 'Invoke-TrajectoryJob -Slurm' -Skip:([bool] $obstacle) {
    BeforeAll {
        . "$PSScriptRoot/Common.ps1"
        . "$PSScriptRoot/SlurmCluster.ps1"
        $cluster = Start-SlurmCluster
        Push-Location $TestDrive
        foreach ($number in 1..4) { Set-Content "run$number.txt" $number }
    }

    AfterAll {
        if ($cluster) { Stop-SlurmCluster $cluster; Pop-Location }
    }

    It 'listens on the loopback interface only' {
        Get-SlurmListener $cluster | Should -HaveCount 3
        Get-SlurmListener $cluster | Should -BeLike '127.*'
    }

    It 'gives the timescales of one process in the example' {
        $rows = & "$ProjectRoot/examples/Cluster.ps1" -Slurm -WorkFolder "$TestDrive/example"
        $rows | Should -HaveCount 2
        Assert-Close $rows.Timescale $rows.InOneProcess 1e-6
    }

    It 'splits arrays at the limit, passes options on, and repeats only a killed shard' {
        $job = @{
            Path = 'run?.txt'; Slurm = $true; WorkFolder = 'work %a ''$(touch marked)'' "x"'; Partition = 'short'; TimeLimit = [timespan] '00:10:00'; Memory = 1GB; CoreCount = 2
            SlurmOption = '--job-name=a; touch marked'
            ScriptBlock = {
                $number = Get-Content $_
                Add-Content "started$number" $env:SLURMD_NODENAME
                # Each shard takes a whole node, so while the first waits for the second, both nodes must be in use.
                while ($number -eq '1' -and -not (Test-Path started2)) { Start-Sleep -Milliseconds 200 }
                if ($number -eq '2' -and @(Get-Content started2).Count -eq 1) {
                    Write-Host 'about to be killed'
                    Stop-Process $PID
                }
                [pscustomobject] @{
                    Number = $number; Array = $env:SLURM_ARRAY_JOB_ID
                    Given  = "$env:SLURM_JOB_PARTITION|$env:SLURM_JOB_NAME|$([Environment]::ProcessorCount)|$([GC]::GetGCMemoryInfo().TotalAvailableMemoryBytes / 1MB)|$(squeue -h -j "${env:SLURM_ARRAY_JOB_ID}_$env:SLURM_ARRAY_TASK_ID" -o %l)"
                }
            }
        }
        Assert-Error { Invoke-TrajectoryJob @job } ShardFailed 'Shard 1 (run2.txt) failed or was killed*1 unfinished of 4*about to be killed*'
        $rows = Invoke-TrajectoryJob @job
        $rows.Number | Should -Be 1, 2, 3, 4
        (1..4).ForEach({ @(Get-Content "started$_").Count }) | Should -Be 1, 2, 1, 1
        $rows.Given | Select-Object -Unique | Should -Be 'short|a; touch marked|2|768|10:00'
        Get-Content started? | Sort-Object -Unique | Should -Be node1, node2
        $rows[0].Array | Should -Be $rows[2].Array
        $rows[3].Array | Should -Not -Be $rows[0].Array
        'marked' | Should -Not -Exist
    }

    It 'names a shard that reached its time limit' {
        Assert-Error {
            Invoke-TrajectoryJob run1.txt -ScriptBlock { scontrol update "JobId=$env:SLURM_JOB_ID" 'EndTime=now+2'; Start-Sleep 300 } -Slurm -TimeLimit 5
        } ShardFailed '*reached its time limit*DUE TO TIME LIMIT*'
    }

    It 'cancels the array when the pipeline is stopped' {
        $shell = [powershell]::Create().AddScript({
                Import-Module $args[0]
                Set-Location $args[1]
                Invoke-TrajectoryJob run[12].txt -ScriptBlock { Start-Sleep 600 } -Slurm -ThrottleLimit 1 -SlurmOption --job-name=stopped
            }).AddArgument("$ProjectRoot/EmmaPS.psd1").AddArgument($TestDrive)
        $null = $shell.BeginInvoke()
        Wait-Until { squeue --noheader --name=stopped --states=running } 'a running task'
        $shell.Stop()
        squeue --noheader --name=stopped '--states=running,pending' | Should -BeNullOrEmpty
        $shell.Dispose()
    }

    It 'cancels an array that can never start, and names it and the reason' {
        Assert-Error {
            Invoke-TrajectoryJob run1.txt -ScriptBlock { 1 } -Slurm -Partition short -TimeLimit 60 -WarningAction Ignore
        } SlurmFailed '*job array [0-9]*PartitionTimeLimit*-TimeLimit*'
        squeue --noheader --states=pending | Should -BeNullOrEmpty
    }

    It 'gives a worker its whole node, whatever the job of the caller has' {
        $env:SLURM_CPUS_PER_TASK = 1
        try { Invoke-TrajectoryJob run1.txt -ScriptBlock { [Environment]::ProcessorCount } -Slurm -SlurmOption --exclusive | Should -Be 2 }
        finally { $env:SLURM_CPUS_PER_TASK = $null }
    }

    It 'attaches to the array of a caller that was ended by a signal' {
        Set-Content held.ps1 'Invoke-TrajectoryJob run1.txt -ScriptBlock { $env:SLURM_ARRAY_JOB_ID } -Slurm -WorkFolder held -SlurmOption --hold, --job-name=held'
        $caller = Start-Process dotnet "`"$PSHOME/pwsh.dll`" -NoProfile -Command `"Import-Module '$ProjectRoot/EmmaPS.psd1'; ./held.ps1 3>`$null`"" -PassThru
        Wait-Until { $caller.HasExited -or (Test-Path held/*/slurm.json) } 'the record of the array'
        sh -c 'kill -TERM "$0"' $caller.Id
        $caller.WaitForExit()
        $orphan = squeue --noheader --name=held --format=%F
        $warnings = [Collections.Generic.List[string]]::new()
        $result = ./held.ps1 3>&1 | ForEach-Object {
            if ($_ -isnot [Management.Automation.WarningRecord]) { return $_ }
            $warnings.Add($_)
            if ($_ -like '*JobHeldUser*') { scontrol release $orphan }
        }
        $result | Should -Be $orphan
        $warnings[0] | Should -BeLike "*array $orphan of an earlier command is still under way*"
    }

    It 'reports what sbatch refuses' {
        Assert-Error { Invoke-TrajectoryJob run1.txt -ScriptBlock { 1 } -Slurm -Partition none } SlurmFailed '*nvalid partition*'
    }
}

Describe 'Invoke-TrajectoryJob -Slurm with a mock of Slurm' -Skip:$IsWindows {
    BeforeAll {
        . "$PSScriptRoot/Common.ps1"
        $earlierPath = $env:PATH
        $mock = (New-Item "$TestDrive/mock" -ItemType Directory).FullName
        $env:PATH = "${mock}:$env:PATH"

        # It forgets a job at once, so the results appear after the job has left the queue.
        Set-Content "$mock/squeue" "#!/bin/sh`necho 'Invalid job id specified' >&2; exit 1"
        Set-Content "$mock/scontrol", "$mock/scancel" '#!/bin/sh'
        Set-Content "$mock/sbatch" @'
#!/bin/sh
last=${1#--array=0-}
if [ "$last" -ge "$MOCK_SUBMIT_LIMIT" ]; then echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2; exit 1; fi
while [ "${1#--}" != "$1" ]; do shift; done
(sleep 2; SLURM_ARRAY_TASK_ID=0 sh "$@") >/dev/null 2>&1 &
echo 'sbatch: your account is nearly used up' >&2
echo 7
'@
        chmod +x (Get-ChildItem $mock).FullName
        foreach ($number in 1..2) { Set-Content "$TestDrive/part$number.txt" $number }
        $job = @{ Path = "$TestDrive/part?.txt"; ScriptBlock = { Get-Content $_ }; Slurm = $true; WorkFolder = "$TestDrive/mocked"; Force = $true }
    }

    AfterAll {
        $env:PATH = $earlierPath
        $env:MOCK_SUBMIT_LIMIT = $null
    }

    It 'submits in waves under a limit, passes on what sbatch says, and waits for the files of forgotten tasks' {
        $env:MOCK_SUBMIT_LIMIT = 1
        Invoke-TrajectoryJob @job -WarningVariable warnings -WarningAction SilentlyContinue | Should -Be 1, 2
        "$warnings" | Should -BeLike '*array 7*nearly used up*waves of 1*-ShardCount*'
    }

    It 'says so if the queue takes no task at all' {
        $env:MOCK_SUBMIT_LIMIT = 0
        Assert-Error { Invoke-TrajectoryJob @job } SlurmFailed '*AssocMaxSubmitJobLimit*other jobs*'
    }
}

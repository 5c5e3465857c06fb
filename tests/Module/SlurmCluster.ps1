# A private Slurm cluster of two nodes on this machine, with its own folder, munge key, socket and loopback ports.

function Find-Daemon([string] $Name) {
    @((Get-Command $Name -CommandType Application -ErrorAction Ignore).Source) + "/usr/sbin/$Name" | Where-Object { $_ -and (Test-Path $_) } | Select-Object -First 1
}

# Why the cluster cannot run here, or nothing.
function Get-SlurmObstacle {
    if (-not $IsLinux -or ('munged', 'slurmctld', 'slurmd', 'sbatch', 'ss').Where({ -not (Find-Daemon $_) })) {
        return 'they need the packages slurmctld, slurmd, slurm-client, munge and iproute2'
    }
    # The daemons can be kept off the other interfaces only by binding them to the address of the host's name.
    $name = [Net.Dns]::GetHostName()
    $addresses = @(getent ahostsv4 $name).ForEach({ ($_ -split ' ')[0] })
    if (-not $addresses -or $addresses -notlike '127.*') { "Slurm would listen on the network, since '$name' does not resolve to a loopback address" }
}

function Wait-Until([scriptblock] $Condition, [string] $What) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    while (-not (& $Condition)) {
        if ($clock.Elapsed.TotalMinutes -gt 5) { throw "Gave up waiting for $What." }
        Start-Sleep -Milliseconds 200
    }
}

# The addresses, with ports, on which the cluster's daemons listen.
function Get-SlurmListener($Cluster) {
    @(ss --no-header --listening --tcp --udp --numeric --processes) -match "pid=($($Cluster.Daemons.Id -join '|'))," | ForEach-Object { (-split $_)[4] }
}

function Start-SlurmCluster {
    $folder = [IO.Directory]::CreateTempSubdirectory('slurm').FullName
    $cluster = @{ Folder = $folder; Daemons = [Collections.Generic.List[Diagnostics.Process]]::new(); EarlierConfiguration = $env:SLURM_CONF }
    try {
        chmod 755 $folder
        [IO.File]::WriteAllBytes("$folder/key", [Security.Cryptography.RandomNumberGenerator]::GetBytes(128))
        chmod 600 "$folder/key"
        $name = [Net.Dns]::GetHostName()
        $address = (-split @(getent ahostsv4 $name)[0])[0]
        $probes = (1..3).ForEach({ $probe = [Net.Sockets.TcpListener]::new([ipaddress] $address, 0); $probe.Start(); $probe })
        $ports = $probes.LocalEndpoint.Port
        $probes.Stop()
        $env:SLURM_CONF = "$folder/slurm.conf"
        Set-Content $env:SLURM_CONF @"
ClusterName=emmaps
SlurmctldHost=$($name.Split('.')[0])($address)
SlurmctldPort=$($ports[0])
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$([Environment]::UserName)
SlurmdUser=$([Environment]::UserName)
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool-%n
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/%n.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/%n.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MessageTimeout=60
MaxArraySize=3
NodeName=node1 NodeHostname=$name NodeAddr=$address Port=$($ports[1]) CPUs=2 RealMemory=4096
NodeName=node2 NodeHostname=$name NodeAddr=$address Port=$($ports[2]) CPUs=2 RealMemory=4096
PartitionName=main Nodes=node1,node2 Default=YES
PartitionName=short Nodes=node1,node2 MaxTime=30
"@
        function Start-Daemon([string] $Program, [string[]] $Arguments) {
            $output = "$folder/daemon$($cluster.Daemons.Count)"
            $cluster.Daemons.Add((Start-Process (Find-Daemon $Program) $Arguments -PassThru -WorkingDirectory $folder -RedirectStandardOutput "$output.out" -RedirectStandardError "$output.err"))
        }
        Start-Daemon munged '--foreground', "--key-file=$folder/key", "--socket=$folder/munge.socket", "--pid-file=$folder/munged.pid", "--seed-file=$folder/seed"
        Wait-Until { Test-Path "$folder/munge.socket" } munged
        $null = New-Item "$folder/state", "$folder/spool-node1", "$folder/spool-node2" -ItemType Directory
        Start-Daemon slurmctld '-D'
        foreach ($node in 'node1', 'node2') { Start-Daemon slurmd '-D', '-N', $node }
        Wait-Until {
            if ($cluster.Daemons.HasExited -contains $true) { throw "A daemon has stopped: $(Get-Content "$folder/*.err" -Tail 5)" }
            $listeners = @(Get-SlurmListener $cluster)
            if ($listeners -notlike '127.*') { throw "Slurm listens beyond the loopback interface: $listeners" }
            $listeners.Count -eq 3 -and (@(sinfo --noheader --Node --partition=main --format=%T 2>$null) -eq 'idle').Count -eq 2
        } 'two idle nodes'
        $cluster
    }
    catch {
        Stop-SlurmCluster $cluster
        throw
    }
}

function Stop-SlurmCluster($Cluster) {
    try {
        if ($Cluster.Daemons.Count -eq 4 -and $Cluster.Daemons.HasExited -notcontains $true) {
            scancel --partition=main
            scancel --partition=short
            Wait-Until { -not (squeue --noheader) } 'an empty queue'
        }
    }
    finally {
        foreach ($daemon in $Cluster.Daemons) { $daemon.Kill($true); $daemon.WaitForExit() }
        $env:SLURM_CONF = $Cluster.EarlierConfiguration
        Remove-Item $Cluster.Folder -Recurse -Force
    }
}

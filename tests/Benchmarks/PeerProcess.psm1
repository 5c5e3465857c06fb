# A running peers.py, which holds the inputs of one workload and times a peer whenever it is asked.

function Start-PeerProcess([string] $Python, [string] $Workload, [string] $Work, [string] $Data) {
    [string[]] $arguments = "$PSScriptRoot/peers.py", $Work, $Workload, '--data', $Data
    $start = [Diagnostics.ProcessStartInfo]::new($Python, $arguments)
    $start.RedirectStandardInput = $start.RedirectStandardOutput = $true

    # These pin OpenBLAS to an older kernel, which would slow the peers.
    $null = $start.Environment.Remove('OPENBLAS_CORETYPE'), $start.Environment.Remove('OPENBLAS_L2_SIZE')
    $process = [Diagnostics.Process]::Start($start)
    $names = $process.StandardOutput.ReadLine()
    if ($null -eq $names) {
        throw "peers.py failed. It writes the inputs, and needs NumPy, SciPy, MDTraj and scikit-learn in $Python."
    }
    [pscustomobject] @{ Process = $process; Names = @(-split $names) -ne '' }
}

# The seconds of one peer. If it has not answered within the limit, the process is ended and the result is null.
function Measure-Peer([psobject] $Peers, [string] $Name, [double] $Limit = [timespan]::FromDays(1).TotalSeconds) {
    $Peers.Process.StandardInput.WriteLine($Name)
    $answer = $Peers.Process.StandardOutput.ReadLineAsync()
    if (-not $answer.Wait([timespan]::FromSeconds($Limit))) { return Stop-PeerProcess $Peers }
    if ($null -eq $answer.Result) { throw "The peer $Name failed." }
    [double] $answer.Result
}

function Stop-PeerProcess([psobject] $Peers) {
    $Peers.Process.Kill($true)
    $Peers.Process.WaitForExit()
}

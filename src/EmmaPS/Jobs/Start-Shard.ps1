<#
.SYNOPSIS
Runs one shard of Invoke-TrajectoryJob. What it prints goes to the shard's log.
#>
param([Parameter(Mandatory)] [string] $TaskList, [Parameter(Mandatory)] [int] $Task)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$PSStyle.OutputRendering = 'PlainText'
$exitCode = 1
try {
    Import-Module "$PSScriptRoot/../../EmmaPS.psd1"
    $worker = [EmmaPS.Commands.ShardWorker]::new($TaskList, $Task)
    Set-Location -LiteralPath $worker.Location
    $output = @(& {
            $PSVariables = $ExecutionContext.SessionState.PSVariable
            foreach ($entry in $worker.Variables.GetEnumerator()) { $PSVariables.Set($entry.Key, $entry.Value) }
            $PSVariables.Set('_', $worker.Files)
            $PSVariables.Set('PSItem', $worker.Files)
            $arguments = $worker.Arguments
            if ($worker.ReadsPipeline) { $worker.Files | & $worker.Script @arguments }
            else { & $worker.Script @arguments }
        } 3>&1)
    $worker.Save($output)
    $exitCode = 0
}
catch {
    [Console]::Error.WriteLine("$($_.InvocationInfo.PositionMessage)`n$_ ($($_.FullyQualifiedErrorId))")
}
finally {
    # Also after an exit in the script block, which leaves no result.
    [Environment]::Exit($exitCode)
}

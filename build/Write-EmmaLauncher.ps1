<#
.SYNOPSIS
Writes, for each EMMA command that the built program lists, a PowerShell function and launchers for bash and cmd.
#>
param([Parameter(Mandatory)] [string] $Source, [Parameter(Mandatory)] [string] $Destination)
$ErrorActionPreference = 'Stop'

$usages = (dotnet "$Destination/EmmaPS.Emma.dll") -join "`n" -split '\n\n(?=Usage: )'
if ($LASTEXITCODE) { throw 'EmmaPS.Emma.dll did not list its commands.' }
$bash = (Get-Content -LiteralPath "$Source/launcher.sh" -Raw).ReplaceLineEndings("`n")
$cmd = (Get-Content -LiteralPath "$Source/launcher.cmd" -Raw).ReplaceLineEndings("`r`n")
$folder = New-Item "$Destination/mm" -ItemType Directory
Copy-Item -LiteralPath "$Source/Start-EmmaCommand.ps1" $Destination

$functions = foreach ($usage in $usages) {
    $synopsis, $summary, $flags = $usage -split '\n+', 3
    $name = ($synopsis -split ' ')[1]
    [IO.File]::WriteAllText("$folder/$name", $bash.Replace('@NAME@', $name))
    if (-not $IsWindows) { [IO.File]::SetUnixFileMode("$folder/$name", [Convert]::ToInt32('755', 8)) }
    # Scripts written for EMMA call the .bat names.
    foreach ($extension in 'cmd', 'bat') {
        [IO.File]::WriteAllText("$folder/$name.$extension", $cmd.Replace('@NAME@', $name))
    }
    $help = "<#`n.SYNOPSIS`n$summary`n.DESCRIPTION`n$synopsis`n`n$flags`n#>"
    "$help`nfunction $name { Invoke-EmmaCommand $name `$args }`n"
}
$template = @(Get-Content -LiteralPath "$Source/EmmaCommands.psm1")
Set-Content -LiteralPath "$Destination/EmmaCommands.psm1" ($template + '' + $functions)

#Requires -Version 7.6
# Runs an EMMA command for a launcher where PowerShell is installed but .NET is not.
$ErrorActionPreference = 'Stop'

# PowerShell reinterprets some arguments on their way into $args, so they are taken from the process.
$given = [Environment]::GetCommandLineArgs()
[string[]] $arguments = $given[([Array]::IndexOf($given, '-File') + 2)..($given.Count - 1)]
exit [Reflection.Assembly]::LoadFrom("$PSScriptRoot/EmmaPS.Emma.dll").EntryPoint.Invoke($null, @(, $arguments))

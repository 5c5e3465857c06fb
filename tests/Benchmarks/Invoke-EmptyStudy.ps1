<#
.SYNOPSIS
What PowerShell itself adds to the workload 'study': its start and exit, an import, a pipeline, a table and a list.
It does not load EmmaPS.
#>
Import-Module Microsoft.PowerShell.Management
Get-ChildItem "$PSScriptRoot/*.json" | Select-Object -First 1
Get-Item $PSScriptRoot | Measure-Object

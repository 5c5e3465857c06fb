<#
.SYNOPSIS
Runs the Pester tests on the built module and writes their counts as JSON.
#>
param([Parameter(Mandatory)] [string] $Summary, [string] $Filter = '')
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$root = Split-Path $PSScriptRoot
Import-Module (Resolve-Path "$root/artifacts/tools/pester/*/tools/Pester.psd1")
Import-Module "$root/EmmaPS.psd1"

$pattern = "*$Filter*"
$files = Get-ChildItem "$root/tests/Module" -Filter *.Tests.ps1 -Recurse | Sort-Object FullName
$containers = foreach ($file in $files) {
    if ($file.Name -like $pattern) { New-PesterContainer -Path $file.FullName }
    elseif ($file.Name -eq 'Help.Tests.ps1' -and (Test-Path "$root/docs/cmdlets/$pattern.md")) {
        New-PesterContainer -Path $file.FullName -Data @{ Filter = $pattern }
    }
}
$result = $containers ? (Invoke-Pester -Container $containers -PassThru) : $null
@{
    Passed  = [int] $result.PassedCount
    Failed  = [int] $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
    Skipped = [int] $result.SkippedCount
} | ConvertTo-Json | Set-Content -LiteralPath $Summary

<#
.SYNOPSIS
Rewrites the generated parts of each page in docs/cmdlets from the built cmdlet, and keeps the prose.
#>
$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
Import-Module "$root/EmmaPS.psd1", "$PSScriptRoot/HelpPage.psm1"

foreach ($command in Get-Command -Module EmmaPS -CommandType Cmdlet) {
    $path = "$root/docs/cmdlets/$command.md"
    if (Test-Path -LiteralPath $path) {
        [IO.File]::WriteAllText($path, (Format-HelpPage (Read-HelpPage $path) $command))
    }
    elseif ($command.Verb) { Write-Warning "$command has no page in docs/cmdlets." }
}

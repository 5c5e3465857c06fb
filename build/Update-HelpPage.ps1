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
        $page = Read-HelpPage $path
        if ($page.Date -and (Format-HelpPage $page $command) -ceq [IO.File]::ReadAllText($path)) { continue }
        $page.Date = [datetime]::Today.ToString('MM/dd/yyyy', [cultureinfo]::InvariantCulture)
        [IO.File]::WriteAllText($path, (Format-HelpPage $page $command))
    }
    elseif ($command.Verb) { Write-Warning "$command has no page in docs/cmdlets." }
}

<#
.SYNOPSIS
Has Microsoft's PlatyPS read every help page, and fails on what it calls an error. Without PlatyPS it only says so.
#>
$ErrorActionPreference = 'Stop'
$module = 'Microsoft.PowerShell.PlatyPS'
if (-not (Get-Module $module -ListAvailable)) {
    "The pages were not validated with PlatyPS. To do so, run: Install-PSResource $module"
    return
}
Import-Module $module

$pages = Get-ChildItem -LiteralPath "$(Split-Path $PSScriptRoot)/docs/cmdlets" -Filter *-*.md
$findings = foreach ($page in $pages) {
    # Test-MarkdownCommandHelp 1.0.3 returns nothing for a -LiteralPath.
    $path = [WildcardPattern]::Escape($page.FullName)
    if (-not (Test-MarkdownCommandHelp -Path $path)) { "$($page.Name): a section is missing" }
    $messages = (Import-MarkdownCommandHelp -Path $path).Diagnostics.Messages
    foreach ($message in $messages | Where-Object Severity -EQ Error) {
        "$($page.Name): $($message.Message): $($message.Identifier)"
    }
}
if ($findings) { throw "PlatyPS:`n$($findings -join "`n")" }
"PlatyPS reads all $($pages.Count) pages without an error."

<#
.SYNOPSIS
Copies what the built module needs, and its manual, into a folder that then stands alone.
.PARAMETER Portable
Takes the assemblies as they were before they were precompiled for this platform.
#>
param([Parameter(Mandatory)] [string] $Destination, [switch] $Portable)
$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot

# The old copy is moved away whole: Windows refuses that while a session has it loaded, and then nothing has changed.
$parent = [IO.Directory]::CreateDirectory((Split-Path $Destination)).FullName
$staged = [IO.Directory]::CreateDirectory("$parent/.$([IO.Path]::GetRandomFileName())").FullName
try {
    $null = [IO.Directory]::CreateDirectory("$staged/new/module")
    $notices = 'LICENSE', 'THIRD-PARTY-NOTICES.md', 'licenses'
    foreach ($item in $notices + 'EmmaPS.psd1', 'README.md', 'docs', 'en-US', 'module/bin') {
        Copy-Item -LiteralPath "$root/$item" -Destination "$staged/new/$item" -Recurse
    }
    if ($Portable) {
        Get-ChildItem -LiteralPath "$root/artifacts/bin/EmmaPS/release" -Filter *.dll |
            Copy-Item -Destination "$staged/new/module/bin"
    }
    # Copies from a downloaded ZIP keep its mark, for which PowerShell would refuse the scripts among them.
    if ($IsWindows) { Get-ChildItem -LiteralPath "$staged/new" -File -Recurse | Unblock-File -ErrorAction Ignore }
    if (Test-Path -LiteralPath $Destination) {
        try { [IO.Directory]::Move($Destination, "$staged/old") }
        catch { throw "Cannot replace '$Destination'. Close every PowerShell that has EmmaPS loaded. $_" }
    }
    [IO.Directory]::Move("$staged/new", $Destination)
}
finally { Remove-Item -LiteralPath $staged -Recurse -Force }

<#
.SYNOPSIS
Packs the built module as a .nupkg in a folder that can serve as a local repository, and returns the file.
#>
param([Parameter(Mandatory)] [string] $Destination)
$ErrorActionPreference = 'Stop'
$folder = [IO.Directory]::CreateDirectory($Destination).FullName
$staged = [IO.Directory]::CreateTempSubdirectory('emmaps').FullName
try {
    & "$PSScriptRoot/Copy-Module.ps1" -Destination "$staged/EmmaPS" -Portable
    Compress-PSResource -Path "$staged/EmmaPS" -DestinationPath $folder -PassThru
}
finally { Remove-Item -LiteralPath $staged -Recurse -Force }

<#
.SYNOPSIS
Runs the commands of the manual and the help pages, writes their output into the pages, and draws their pictures.
.PARAMETER Filter
Only the pages whose name contains this text.
#>
param([string] $Filter = '')
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$root = Split-Path $PSScriptRoot
Import-Module "$root/EmmaPS.psd1", "$PSScriptRoot/ShownOutput.psm1"
. "$root/tests/Module/Browser.ps1"

# The first screen of a web page, as a picture beside it.
function Save-Screenshot([string] $WebPage, [string] $Picture) {
    $browser = Find-Browser
    if (-not $browser) {
        Write-Warning "There is no Chromium on PATH, so $(Split-Path $Picture -Leaf) stays as it is."
        return
    }
    $page = Open-Page $browser $WebPage "$WebPage.profile" -Width 1000 -PictureHeight 610
    [IO.File]::WriteAllBytes($Picture, $page.picture)
}

$work = "$root/artifacts/manual"
Remove-Item -LiteralPath $work -Recurse -Force -ErrorAction Ignore
$null = New-Item $work -ItemType Directory
$files = @(Get-Item -LiteralPath "$root/README.md"; Get-ChildItem -LiteralPath "$root/docs" -Filter *.md -Recurse)
foreach ($file in $files | Where-Object Name -Like "*$Filter*") {
    $text = [IO.File]::ReadAllText($file)
    if (-not (Get-ExampleFolder $text)) { continue }
    $folder = Join-Path $work $file.BaseName
    try { $results = @(Invoke-Page $text $root $folder) }
    catch { throw "$($file.Name): $_" }

    $updated = Update-ShownOutput $text $results
    if ($updated -cne $text) {
        [IO.File]::WriteAllText($file, $updated)
        "New output in $($file.Name): check the text around it."
    }
    foreach ($picture in Get-ShownPicture $text) {
        $drawn = Join-Path $folder $picture
        $webPage = [IO.Path]::ChangeExtension($drawn, 'html')
        if (Test-Path -LiteralPath $webPage) { Save-Screenshot $webPage $drawn }
        if (Test-Path -LiteralPath $drawn) { Copy-Item -LiteralPath $drawn -Destination "$root/docs/images" }
    }
}

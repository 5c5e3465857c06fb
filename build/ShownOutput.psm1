# Runs the commands that a page of the manual shows, and keeps the output that it shows in step with them.
using namespace System.Management.Automation

# A block of commands, and the block of output that may follow it.
$blockPattern = [regex] '(?s)```powershell\n(?<code>.*?)```\n(?<shown>\n```Output\n(?<output>.*?)```\n)?'
$lineWidth = 120

# The folder of the project in which a page's commands run, or nothing for a page whose commands are not run.
function Get-ExampleFolder([string] $Text) {
    if ($Text -match '(?m)^<!-- Runs in (\S+) -->$') { $Matches[1] }
    elseif ($Text -match '(?m)^document type: cmdlet$') { 'examples/ala2' }
}

# The names of the pictures in docs/images that a page shows.
function Get-ShownPicture([string] $Text) {
    [regex]::Matches($Text, '!\[[^\]]*\]\([^)]*images/([^)]+)\)').ForEach({ $_.Groups[1].Value })
}

# What a terminal shows of one statement's output and warnings.
function Format-Terminal([object[]] $Item) {
    $isWarning = { $_ -is [WarningRecord] }
    $warnings, $objects = $Item.Where($isWarning, 'Split')
    $wrapped = $warnings.ForEach({ "WARNING: $($_.Message)" -replace "(?=.{$lineWidth}.)(.{1,$lineWidth}) ", "`$1`n" })
    $table = $objects | Out-String -Width $lineWidth
    $text = (@($wrapped) + $table.Trim("`r`n")) -join "`n"
    ($text -replace '\e\[[\d;]*m' -replace '(?m)[ \r]+$').Trim("`n")
}

<#
Runs each block of a page, statement by statement as at a prompt, in a new copy of its example folder.
Returns the Output and the Warnings of each block.
#>
function Invoke-Page([string] $Text, [string] $Root, [string] $WorkFolder) {
    Copy-Item -LiteralPath (Join-Path $Root (Get-ExampleFolder $Text)) -Destination $WorkFolder -Recurse

    # The page's variables live in a module of their own, where they cannot meet those of this function.
    $session = New-Module { $ErrorActionPreference = 'Stop' }
    $culture = [cultureinfo]::CurrentCulture
    Push-Location -LiteralPath $WorkFolder
    try {
        [cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
        foreach ($block in $blockPattern.Matches($Text)) {
            $warnings = @()
            $parts = foreach ($statement in [scriptblock]::Create($block.Groups['code']).Ast.EndBlock.Statements) {
                $items = @(. $session ([scriptblock]::Create($statement)) 3>&1)
                $warnings += $items.Where({ $_ -is [WarningRecord] }).ForEach('Message')
                Format-Terminal $items
            }
            @{ Output = @($parts).Where({ $_ }) -join "`n`n"; Warnings = $warnings }
        }
    }
    finally {
        [cultureinfo]::CurrentCulture = $culture
        Pop-Location
    }
}

# Words must be equal. Numbers may differ by the rounding of another processor or mathematics library.
function Test-SameOutput([string] $Shown, [string] $Actual) {
    $number = '(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)'
    $shownParts = $Shown.Trim() -replace '\s+', ' ' -split $number
    $actualParts = $Actual.Trim() -replace '\s+', ' ' -split $number
    if ($shownParts.Count -ne $actualParts.Count) { return $false }
    for ($i = 0; $i -lt $shownParts.Count; $i++) {
        if ($shownParts[$i] -ceq $actualParts[$i]) { continue }
        $isNumber = $i % 2 -eq 1
        if (-not $isNumber) { return $false }
        $difference = [Math]::Abs([double] $shownParts[$i] - [double] $actualParts[$i])
        if ($difference -gt 1e-12 + 1e-6 * [Math]::Abs([double] $actualParts[$i])) { return $false }
    }
    $true
}

# A help page shows only the start of a long table.
function Limit-Line([string] $Output) {
    $mostLines = 16
    $lines = $Output -split '\n'
    $lines.Count -le $mostLines ? $Output : ($lines[0..($mostLines - 2)] + '...') -join "`n"
}

<#
The page with the output of Invoke-Page in its Output blocks. The first example of a help page always gets one.
A block that is still right stays as it is.
#>
function Update-ShownOutput([string] $Text, [hashtable[]] $Result) {
    $isHelp = $Text -match '(?m)^document type: cmdlet$'
    $blocks = $blockPattern.Matches($Text)
    for ($i = $blocks.Count - 1; $i -ge 0; $i--) {
        $shown = $blocks[$i].Groups['shown']
        $isWanted = $shown.Success -or ($isHelp -and $i -eq 0)
        $actual = $isHelp ? (Limit-Line $Result[$i].Output) : $Result[$i].Output
        if (-not $isWanted -or (Test-SameOutput $blocks[$i].Groups['output'].Value $actual)) { continue }
        $start = $blocks[$i].Index + $blocks[$i].Length - $shown.Length
        $Text = $Text.Remove($start, $shown.Length).Insert($start, "`n``````Output`n$actual`n```````n")
    }
    $Text
}

Export-ModuleMember -Function Get-ExampleFolder, Get-ShownPicture, Invoke-Page, Test-SameOutput, Update-ShownOutput

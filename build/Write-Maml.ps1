<#
.SYNOPSIS
Compiles the Markdown pages of the cmdlets into the MAML file that Get-Help reads.
#>
param([Parameter(Mandatory)] [string] $Source, [Parameter(Mandatory)] [string] $Destination)
Import-Module "$PSScriptRoot/HelpPage.psm1"

function Format-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

# Get-Help wraps lines itself, so prose is unwrapped; lists and tables keep one line per item.
function Format-Paragraph([string] $Markdown) {
    $plain = $Markdown.Trim() -replace '\[([^\]]+)\]\([^)\s]+\)', '$1' -replace '`|\*\*'
    $plain = $plain -replace '(?<!\n)\n *(?![\n|-]| )', ' '
    ($plain -split '\n\n').Where({ $_ }).ForEach({ "<maml:para>$(Format-Text $_)</maml:para>" }) -join ''
}

function Get-Field([string] $Yaml, [string] $Name) {
    [regex]::Match($Yaml, "(?m)^ *${Name}: ?(.*(\n- .*)*)").Groups[1].Value
}

function Get-ListField([string] $Yaml, [string] $Name) {
    (Get-Field $Yaml $Name) -split '\n- ' | Select-Object -Skip 1
}

function Format-Parameter([string] $Name, [hashtable] $Parameter, [string] $Set) {
    $yaml = $Parameter.Details
    $type = Format-Text ((Get-Field $yaml Type) -replace '^.*\.')
    $piped = @(
        if ($Set -match 'ValueFromPipeline: true') { 'ByValue' }
        if ($Set -match 'ByPropertyName: true') { 'ByPropertyName' }
    )
    $pipelineInput = $piped ? "True ($($piped -join ', '))" : 'False'
    $values = foreach ($value in Get-ListField $yaml AcceptedValues) {
        "<command:parameterValue required='false' variableLength='false'>$value</command:parameterValue>"
    }
    "<command:parameter required='$(Get-Field $Set IsRequired)' variableLength='true'"
    " globbing='$(Get-Field $yaml SupportsWildcards)'"
    " pipelineInput='$pipelineInput' position='$((Get-Field $Set Position).ToLower())'"
    " aliases='$(((Get-ListField $yaml Aliases) -join ', ') -replace '^$', 'none')'>"
    "<maml:name>$Name</maml:name><maml:description>$(Format-Paragraph $Parameter.Prose)</maml:description>"
    if ($values) { "<command:parameterValueGroup>$values</command:parameterValueGroup>" }
    if ($type -ne 'SwitchParameter') {
        "<command:parameterValue required='true' variableLength='false'>$type</command:parameterValue>"
    }
    "<dev:type><maml:name>$type</maml:name></dev:type></command:parameter>"
}

function Format-TypeList([string] $Markdown, [string] $Element) {
    "<command:${Element}s>"
    foreach ($type in (Split-Section $Markdown '###').GetEnumerator()) {
        "<command:$Element><dev:type><maml:name>$(Format-Text $type.Key)</maml:name></dev:type>"
        "<maml:description>$(Format-Paragraph $type.Value)</maml:description></command:$Element>"
    }
    "</command:${Element}s>"
}

function Format-Command([hashtable] $Page) {
    $verb, $noun = $Page.Name -split '-'
    "<command:command><command:details><command:name>$($Page.Name)</command:name>"
    "<command:verb>$verb</command:verb><command:noun>$noun</command:noun>"
    "<maml:description>$(Format-Paragraph $Page.Sections.SYNOPSIS)</maml:description></command:details>"
    "<maml:description>$(Format-Paragraph $Page.Sections.DESCRIPTION)</maml:description><command:syntax>"
    foreach ($setName in (Split-Section $Page.Sections.SYNTAX '###').Keys -replace ' \(Default\)') {
        "<command:syntaxItem><maml:name>$($Page.Name)</maml:name>"
        $members = foreach ($parameter in $Page.Parameters.GetEnumerator()) {
            $set = [regex]::Match($parameter.Value.Details, "- Name: ($setName|\(All\))(\n  .*)+").Value
            if ($set) { @{ Name = $parameter.Key; Parameter = $parameter.Value; Set = $set } }
        }

        # Positional parameters come first, in their order, and then the mandatory ones.
        $order = { Get-Field $_.Set Position }, { (Get-Field $_.Set IsRequired) -ne 'true' }
        foreach ($member in $members | Sort-Object -Stable $order) { Format-Parameter @member }
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    foreach ($parameter in $Page.Parameters.GetEnumerator()) {
        Format-Parameter $parameter.Key $parameter.Value $parameter.Value.Details
    }
    '</command:parameters>'
    Format-TypeList $Page.Sections.INPUTS inputType
    Format-TypeList $Page.Sections.OUTPUTS returnValue
    if ("$($Page.Sections.NOTES)".Trim()) {
        "<maml:alertSet><maml:alert>$(Format-Paragraph $Page.Sections.NOTES)</maml:alert></maml:alertSet>"
    }
    '<command:examples>'
    foreach ($example in $Page.Examples) {
        "<command:example><maml:title>--- $(Format-Text $example.Title) ---</maml:title>"
        "<dev:code>$(Format-Text $example.Code)</dev:code>"
        '<dev:remarks>'
        if ($example.Output) { "<maml:para>$(Format-Text "$($example.Output)`n")</maml:para>" }
        "$(Format-Paragraph $example.Remarks)</dev:remarks></command:example>"
    }
    '</command:examples><command:relatedLinks>'
    foreach ($link in $Page.Links) {
        "<maml:navigationLink><maml:linkText>$(Format-Text $link)</maml:linkText><maml:uri/></maml:navigationLink>"
    }
    '</command:relatedLinks></command:command>'
}

# Each page is compiled again only when it, or this script, has changed.
$cache = New-Item "$PSScriptRoot/../artifacts/maml" -ItemType Directory -Force
$changed = (Get-Item -LiteralPath $PSCommandPath, "$PSScriptRoot/HelpPage.psm1").LastWriteTimeUtc |
    Sort-Object | Select-Object -Last 1
$commands = foreach ($file in Get-ChildItem -LiteralPath $Source -Filter *-*.md) {
    $compiled = [IO.FileInfo] "$cache/$($file.BaseName).xml"
    if ($compiled.LastWriteTimeUtc -le $file.LastWriteTimeUtc -or $compiled.LastWriteTimeUtc -le $changed) {
        [IO.File]::WriteAllText($compiled.FullName, (Format-Command (Read-HelpPage $file.FullName)) -join '')
    }
    [IO.File]::ReadAllText($compiled.FullName)
}
$namespaces = @{ maml = ''; command = 'dev/command/'; dev = 'dev/' }.GetEnumerator().ForEach({
        "xmlns:$($_.Key)='http://schemas.microsoft.com/maml/$($_.Value)2004/10'"
    })
$null = New-Item (Split-Path $Destination) -ItemType Directory -Force
([xml] "<helpItems schema='maml' xmlns='http://msh' $namespaces>$commands</helpItems>").Save($Destination)

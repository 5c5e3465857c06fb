# Reads and writes cmdlet pages in the PlatyPS 1.0 Markdown schema (2024-05-01).

$commonParameters = [System.Management.Automation.Cmdlet]::CommonParameters

# Prose for parameters that mean the same in every cmdlet; a page may give its own.
$sharedProse = @{
    Confidence    = 'The probability that the interval from Lower to Upper holds the true value; 0.95 by default. ' +
    'Intervals need a model made with `-SampleCount`.'
    Confirm       = 'Asks before each file is written.'
    Ensemble      = 'For a model from `Invoke-Tram`: the ensemble to use, counted from 0.'
    LiteralPath   = 'Files to read, with no character taken as a wildcard.'
    MemoryLimit   = 'The bytes of frames that may stay in memory, such as `2GB`. ' +
    'The default is two fifths of what the process may use.'
    NoClobber     = 'Refuses to replace an existing file.'
    PassThru      = 'Returns the files that were written.'
    Seed          = 'Seed of the random numbers. The same seed gives the same result on any number of threads. ' +
    'Without it, a new seed is drawn and recorded in the result.'
    ThrottleLimit = 'The most threads to use; all cores by default. The result does not depend on it.'
    WhatIf        = 'Shows which files would be written, and writes none.'
}

function Split-Section([string] $Text, [string] $Marker) {
    $sections = [ordered] @{}
    $parts = $Text -split "(?m)^$Marker (.+)\n"
    for ($i = 1; $i -lt $parts.Count; $i += 2) { $sections[$parts[$i].Trim()] = $parts[$i + 1].Trim() + "`n" }
    $sections
}

function Read-HelpPage([string] $Path) {
    $text = [IO.File]::ReadAllText($Path)
    $sections = Split-Section $text '##'
    $parameters = [ordered] @{}
    foreach ($entry in (Split-Section "$($sections.PARAMETERS)" '###').GetEnumerator()) {
        if ($entry.Key -eq 'CommonParameters') { continue }
        $prose, $details = $entry.Value -split '```yaml'
        $parameters[$entry.Key.TrimStart('-')] = @{ Prose = $prose.Trim(); Details = "$details" }
    }
    $examples = foreach ($entry in (Split-Section "$($sections.EXAMPLES)" '###').GetEnumerator()) {
        $shown = [regex]::Match($entry.Value, '(?s)\n```Output\n(.*?)\n```\n')
        $before, $code, $after = $entry.Value.Remove($shown.Index, $shown.Length) -split '```(?:powershell)?\n', 3
        $output = $shown.Groups[1].Value
        @{ Title = $entry.Key; Code = "$code".Trim(); Output = $output; Remarks = "$before$after".Trim() }
    }

    # Get-Help cannot follow a link, so a page of the manual is named with its place in the module.
    $linkPattern = [regex] '\[(.+?)\]\((?:\.\./([^)#]+))?'
    $links = foreach ($link in $linkPattern.Matches("$($sections['RELATED LINKS'])")) {
        $title, $manualPage = $link.Groups[1, 2].Value
        $manualPage ? "$title, in the module's docs/$manualPage" : $title
    }
    @{
        Name       = [IO.Path]::GetFileNameWithoutExtension($Path)
        Date       = [regex]::Match($text, '(?m)^ms\.date: (.+)$').Groups[1].Value
        Sections   = $sections
        Parameters = $parameters
        Examples   = @($examples)
        Links      = @($links)
    }
}

# The warnings that no example of the page mentions. It does so by quoting three or more words: The warning "...".
function Get-UnmentionedWarning([hashtable] $Page, [string[]] $Warning) {
    $prose = $Page.Examples.Remarks -join ' ' -replace '\s+', ' '
    $quotes = [regex]::Matches($prose, '\bwarning "([^" ]+(?: [^" ]+){2,})"').ForEach({ $_.Groups[1].Value })
    foreach ($text in $Warning) {
        if (-not $quotes.Where({ $text.Contains($_) })) { $text }
    }
}

function Format-YamlList([string[]] $Items) { $Items ? "`n- " + ($Items -join "`n- ") : ' []' }

function Format-ParameterDetail([System.Management.Automation.ParameterMetadata] $Parameter) {
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $listed = $Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ValidValues
    $accepted = $type.IsEnum ? [Enum]::GetNames($type) : $listed
    $sets = foreach ($set in $Parameter.ParameterSets.GetEnumerator() | Sort-Object Key) {
        "- Name: $($set.Key -replace '__AllParameterSets', '(All)')"
        "  Position: $($set.Value.Position -ge 0 ? $set.Value.Position : 'Named')"
        "  IsRequired: $("$($set.Value.IsMandatory)".ToLower())"
        foreach ($flag in 'ValueFromPipeline', 'ValueFromPipelineByPropertyName', 'ValueFromRemainingArguments') {
            "  ${flag}: $("$($set.Value.$flag)".ToLower())"
        }
    }
    $wildcards = $Parameter.Attributes.Where({ $_ -is [SupportsWildcards] }).Count -gt 0
    '```yaml', "Type: $($type.ToString())", "DefaultValue: ''", "SupportsWildcards: $("$wildcards".ToLower())"
    "Aliases:$(Format-YamlList $Parameter.Aliases)", 'ParameterSets:' + $sets
    "DontShow: false", "AcceptedValues:$(Format-YamlList $accepted)", "HelpMessage: ''", '```'
}

# The page as it should stand: the prose of $Page around the facts of $Command.
function Format-HelpPage([hashtable] $Page, [System.Management.Automation.CmdletInfo] $Command) {
    $front = '---', 'document type: cmdlet', 'external help file: EmmaPS.dll-Help.xml', "HelpUri: ''",
    'Locale: en-US', 'Module Name: EmmaPS', "ms.date: $($Page.Date)", 'PlatyPS schema version: 2024-05-01',
    "title: $Command", '---'
    $own = $Command.Parameters.Values.Where({ $_.Name -notin $commonParameters }) | Sort-Object Name
    $piped = $own.Where({ $_.ParameterSets.Values.ValueFromPipeline -contains $true }).ParameterType.FullName |
        Select-Object -Unique
    $blocks = @(
        $front -join "`n"
        "# $Command", '## SYNOPSIS', $Page.Sections.SYNOPSIS, '## SYNTAX'
        foreach ($set in $Command.ParameterSets) {
            "### $($set.Name)$($set.IsDefault ? ' (Default)' : '')"
            '```' + "`n" + ("$Command $set" -replace '(.{60,}?) (?=\[|-)', "`$1`n ") + "`n" + '```'
        }
        '## ALIASES', $Page.Sections.ALIASES, '## DESCRIPTION', $Page.Sections.DESCRIPTION
        '## EXAMPLES', $Page.Sections.EXAMPLES, '## PARAMETERS'
        foreach ($parameter in $own) {
            $prose = $Page.Parameters[$parameter.Name].Prose
            "### -$($parameter.Name)", ($prose ? $prose : $sharedProse[$parameter.Name])
            (Format-ParameterDetail $parameter) -join "`n"
        }
        '### CommonParameters', 'This cmdlet supports the common parameters; see about_CommonParameters.'
        '## INPUTS'
        "$($Page.Sections.INPUTS)".Trim() ? $Page.Sections.INPUTS : @($piped).ForEach({ "### $_" })
        '## OUTPUTS'
        $described = Split-Section "$($Page.Sections.OUTPUTS)" '###'
        foreach ($type in $Command.OutputType) { "### $($type.Name)", $described[$type.Name] }
        '## NOTES', $Page.Sections.NOTES, '## RELATED LINKS', $Page.Sections['RELATED LINKS']
    )
    ($blocks.ForEach({ "$_".Trim() }).Where({ $_ }) -join "`n`n") + "`n"
}

Export-ModuleMember -Function Read-HelpPage, Format-HelpPage, Split-Section, Get-UnmentionedWarning

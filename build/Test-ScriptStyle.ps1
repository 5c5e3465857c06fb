<#
.SYNOPSIS
Lints every PowerShell file: it parses, uses no aliases or Invoke-Expression, names functions with approved verbs,
has no stray white space and, outside tests/, gives every parameter a type. The build's and the module's own scripts
keep to 120 characters a line.
#>
using namespace System.Management.Automation.Language
param([Parameter(Mandatory)] [string] $Root)

# Invoke-Build's own words (task, exec, remove, assert) are aliases by design.
$aliases = (Get-Alias).Where({ $_.Definition -notmatch '-Build' }).Name
$verbs = (Get-Verb).Verb
$files = Get-ChildItem -LiteralPath $Root | Where-Object Name -NE artifacts |
    ForEach-Object { $_.PSIsContainer ? (Get-ChildItem -LiteralPath $_.FullName -Recurse -File) : $_ } |
    Where-Object { $_.Extension -in '.ps1', '.psm1', '.psd1' -and $_.Directory.Name -ne 'bin' }

$findings = foreach ($file in $files) {
    $name = [IO.Path]::GetRelativePath($Root, $file.FullName)
    $errors = $null
    $tree = [Parser]::ParseFile($file.FullName, [ref] $null, [ref] $errors)
    foreach ($parseError in $errors) { "${name}:$($parseError.Extent.StartLineNumber): $($parseError.Message)" }
    foreach ($line in Select-String -LiteralPath $file.FullName -Pattern '\t|\s$') {
        "${name}:$($line.LineNumber): tab or trailing space"
    }
    if ($name -match '^(build|module)') {
        foreach ($line in Select-String -LiteralPath $file.FullName -Pattern '^.{121}') {
            "${name}:$($line.LineNumber): over 120 characters"
        }
    }
    $isChecked = { $args[0] -is [CommandAst] -or $args[0] -is [FunctionDefinitionAst] -or $args[0] -is [ParameterAst] }
    foreach ($node in $tree.FindAll($isChecked, $true)) {
        $place = "${name}:$($node.Extent.StartLineNumber):"
        if ($node -is [CommandAst] -and $node.GetCommandName() -in $aliases + 'Invoke-Expression') {
            "$place do not use $($node.GetCommandName())"
        }
        if ($node -is [FunctionDefinitionAst] -and ($node.Name -split '-')[0] -notin $verbs) {
            "$place $($node.Name) has no approved verb"
        }
        if ($node -is [ParameterAst] -and $name -notlike 'tests*') {
            if (-not $node.Attributes.Where({ $_ -is [TypeConstraintAst] })) { "$place $($node.Name) has no type" }
        }
    }
}
if ($findings) { throw "Script style:`n$($findings -join "`n")" }

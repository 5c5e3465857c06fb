<#
.SYNOPSIS
Lists what scripts can depend on, one fact per line: commands, parameters, output properties and error ids.
#>
$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
Import-Module "$root/EmmaPS.psd1"

function Format-Type([type] $Type) {
    $inner = [Nullable]::GetUnderlyingType($Type)
    $inner ? "$(Format-Type $inner)?" : $Type.ToString() -replace '[\w.]+\.|`\d'
}

$common = [System.Management.Automation.Cmdlet]::CommonParameters
$facts = @(
    foreach ($command in Get-Command -Module EmmaPS) {
        "command $command"
        foreach ($type in $command.OutputType) { "output $command $($type.Name)" }
        foreach ($parameter in $command.Parameters.Values.Where({ $_.Name -notin $common })) {
            $sets = @($parameter.ParameterSets.Values)
            $traits = @(
                if ($sets.IsMandatory -contains $true) { 'mandatory' }
                if ($sets.ValueFromPipeline -contains $true) { 'piped' }
                $sets.Position.Where({ $_ -ge 0 }) | Select-Object -Unique | ForEach-Object { "position=$_" }
                $parameter.Aliases | Sort-Object | ForEach-Object { "alias=$_" }
            )
            "parameter $command -$($parameter.Name) $(Format-Type $parameter.ParameterType) $traits".TrimEnd()
        }
    }
    foreach ($type in [EmmaPS.Trajectory].Assembly.GetExportedTypes()) {
        if ($type.IsEnum) { [Enum]::GetNames($type).ForEach({ "value $($type.Name).$_" }) }
        elseif ($type -ne [EmmaPS.EmmaException]) {
            foreach ($property in $type.GetProperties('Public, Instance, DeclaredOnly')) {
                "property $($type.Name).$($property.Name) $(Format-Type $property.PropertyType)"
            }
        }
    }
    $beforeErrorId = '\b(?:Argument|Input|NotFound|Limit|Invalid)\(\s*|new\(\s*failure,\s*|UsageError = '
    Get-ChildItem -LiteralPath "$root/src" -Filter *.cs -Recurse | Get-Content -Raw |
        Select-String -Pattern "(?:$beforeErrorId)`"([A-Z][A-Za-z]+)`"[,;]" -AllMatches -CaseSensitive |
        ForEach-Object Matches | ForEach-Object { "error $($_.Groups[1].Value)" }
)
[Collections.Generic.SortedSet[string]]::new([string[]] $facts, [StringComparer]::Ordinal)

<#
.SYNOPSIS
Compiles the table views in module/views into a PowerShell format file.
.DESCRIPTION
A view is a type name and its columns. A column is a property name, optionally followed by a colon and
a .NET number format (shown right-aligned), or a hashtable with Label and Script. A hashtable with Text
is a script whose lines are shown in place of the table, unless Format-Table asks for that.
A format that ends in a question mark shows "undetermined" for a NaN in a row whose IsDetermined is false.
The format T5 shows a time to five digits, in the unit that reads best, and "undetermined" for a NaN.
#>
param([Parameter(Mandatory)] [string] $Source, [Parameter(Mandatory)] [string] $Destination)

function Format-Script([string] $Script) { "<ScriptBlock>$([Security.SecurityElement]::Escape($Script))</ScriptBlock>" }

function Format-TextView([string] $Type, [string] $Script) {
    "<View><Name>$Type.Text</Name><ViewSelectedBy><TypeName>$Type</TypeName></ViewSelectedBy>"
    '<CustomControl><CustomEntries><CustomEntry>'
    "<CustomItem><ExpressionBinding>$(Format-Script $Script)</ExpressionBinding></CustomItem>"
    '</CustomEntry></CustomEntries></CustomControl></View>'
}

$views = foreach ($file in Get-ChildItem -LiteralPath $Source -Filter *.psd1 -Recurse | Sort-Object FullName) {
    foreach ($view in (Import-PowerShellDataFile -LiteralPath $file.FullName).GetEnumerator() | Sort-Object Key) {
        $headers = $items = ''
        foreach ($column in $view.Value) {
            if ($column -is [hashtable] -and $column.Text) {
                Format-TextView $view.Key $column.Text
                continue
            }
            if ($column -is [hashtable]) {
                $headers += "<TableColumnHeader><Label>$($column.Label)</Label></TableColumnHeader>"
                $items += "<TableColumnItem>$(Format-Script $column.Script)</TableColumnItem>"
                continue
            }
            $property, $format = $column -split ':', 2
            $alignment = $format ? 'Right' : 'Left'
            $label = ''
            $value = "<PropertyName>$property</PropertyName>"
            if ($format -match '^T(\d)$') {
                $value = Format-Script "[EmmaPS.TimeText]::Format(`$_.$property, `$_.TimeUnit, $($Matches[1]))"
                $label = "<Label>$property</Label>"
                $format = ''
            }
            elseif ($format -like '*[?]') {
                $format = $format.TrimEnd('?')
                $isMissing = "-not `$_.IsDetermined -and `$_.$property -is [double] -and [double]::IsNaN(`$_.$property)"
                $value = Format-Script "($isMissing) ? 'undetermined' : `$_.$property"
                $label = "<Label>$property</Label>"
            }
            $formatString = $format ? "<FormatString>{0:$format}</FormatString>" : ''
            $headers += "<TableColumnHeader>$label<Alignment>$alignment</Alignment></TableColumnHeader>"
            $items += "<TableColumnItem>$value$formatString</TableColumnItem>"
        }
        "<View><Name>$($view.Key)</Name><ViewSelectedBy><TypeName>$($view.Key)</TypeName></ViewSelectedBy>"
        "<TableControl><TableHeaders>$headers</TableHeaders>"
        "<TableRowEntries><TableRowEntry><TableColumnItems>$items</TableColumnItems></TableRowEntry></TableRowEntries>"
        '</TableControl></View>'
    }
}
([xml] "<Configuration><ViewDefinitions>$($views -join '')</ViewDefinitions></Configuration>").Save($Destination)

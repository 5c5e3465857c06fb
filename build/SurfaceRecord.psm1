# Keeps the record of public names, whose lines are those of Get-PublicSurface.ps1.

# A parameter may gain an alias, a position or pipeline input, become optional, or come to take any object.
function Test-ParameterKept([string] $Recorded, [string] $Current) {
    $null, $null, $null, $oldType, $oldTraits = $Recorded -split ' '
    $null, $null, $null, $newType, $newTraits = $Current -split ' '
    $takesAnything = $newType -cin 'Object', 'Object[]', 'PSObject[]'
    $lostTraits = @($oldTraits).Where({ $_ -and $_ -ne 'mandatory' -and $_ -cnotin $newTraits })
    $becameMandatory = 'mandatory' -in $newTraits -and 'mandatory' -notin $oldTraits
    ($newType -ceq $oldType -or $takesAnything) -and -not $lostTraits -and -not $becameMandatory
}

# The recorded lines that a script can no longer rely on.
function Get-RemovedFact([string[]] $Recorded, [string[]] $Current) {
    $present = [Collections.Generic.HashSet[string]]::new($Current)
    foreach ($fact in $Recorded.Where({ -not $present.Contains($_) })) {
        $successor = $null
        if ($fact -match '^parameter \S+ \S+ ') {
            $name = $Matches[0]
            $successor = $Current.Where({ $_.StartsWith($name, [StringComparison]::Ordinal) }, 'First')[0]
        }
        if (-not $successor -or -not (Test-ParameterKept $fact $successor)) { $fact }
    }
}

# Adds what is new to the record. If anything recorded is gone, it fails and leaves the file as it is.
function Update-SurfaceRecord([string] $Path, [string[]] $Current) {
    $recorded = [IO.File]::ReadAllLines($Path)
    $removed = @(Get-RemovedFact $recorded $Current)
    if ($removed) { throw "Scripts depend on these, and they are gone. Bring them back:`n$($removed -join "`n")" }

    $all = [Collections.Generic.SortedSet[string]]::new([string[]] ($recorded + $Current), [StringComparer]::Ordinal)
    [IO.File]::WriteAllText($Path, ($all -join "`n") + "`n")
}

Export-ModuleMember -Function Get-RemovedFact, Update-SurfaceRecord

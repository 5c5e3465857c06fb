<#
.SYNOPSIS
Diffusion in one-dimensional wells as exact Markov models. Other examples dot-source this file.
#>

# A Metropolis walk between neighbouring states, whose energies are in kT.
function New-DiffusionModel([double[]] $Energy) {
    $rows = foreach ($state in 0..($Energy.Count - 1)) {
        $row = [double[]]::new($Energy.Count)
        $row[$state] = 1
        foreach ($neighbour in ($state - 1), ($state + 1)) {
            if ($neighbour -lt 0 -or $neighbour -ge $Energy.Count) { continue }
            $row[$neighbour] = [Math]::Min(1.0, [Math]::Exp($Energy[$state] - $Energy[$neighbour])) / 3
            $row[$state] -= $row[$neighbour]
        }
        , $row
    }
    New-MarkovModel -TransitionMatrix $rows
}

# Four wells between x = -1 and 1, with the highest barrier in the middle.
function Get-FourWellEnergy([int] $StateCount) {
    foreach ($state in 0..($StateCount - 1)) {
        $x = 2 * ($state + 0.5) / $StateCount - 1
        4 * ([Math]::Pow($x, 8) + 0.8 * [Math]::Exp(-80 * $x * $x) +
            0.2 * [Math]::Exp(-80 * [Math]::Pow($x - 0.5, 2)) + 0.5 * [Math]::Exp(-40 * [Math]::Pow($x + 0.5, 2)))
    }
}

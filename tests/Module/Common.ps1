# Dot-sourced by every Pester file.
$ErrorActionPreference = 'Stop'
$ProjectRoot = (Resolve-Path "$PSScriptRoot/../..").Path
$Ala2 = Join-Path $ProjectRoot examples ala2

function Assert-Close([double[]] $Actual, [double[]] $Expected, [double] $Tolerance = 1e-9) {
    $Actual.Count | Should -Be $Expected.Count
    for ($i = 0; $i -lt $Expected.Count; $i++) {
        if (-not ([Math]::Abs($Actual[$i] - $Expected[$i]) -le $Tolerance)) {
            throw "Value $i is $($Actual[$i]), expected $($Expected[$i]) within $Tolerance."
        }
    }
}

# The block ends in an error with this id, whose message matches the wildcard pattern.
function Assert-Error([scriptblock] $Block, [string] $Id, [string] $Message = '*') {
    $Block | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
}

# The warnings of a block, as strings.
function Get-Warning([scriptblock] $Block) {
    @(& $Block 3>&1 | Where-Object { $_ -is [System.Management.Automation.WarningRecord] } | ForEach-Object Message)
}

# Which workloads there are, and whether the public data that they need are here. data.json lists those data.

# The least ratios to the fastest peer that each workload must show: at its best, and on its first run.
# The study is always a first run. The last two have no floor.
$Floors = [ordered] @{
    xtc        = 6, 3
    text       = 6, 4
    features   = 6, 3
    contacts   = 15, 5
    tica       = 2, 1.4
    wide       = 1.5, 1.5
    kmeans     = 13, 10
    assign     = 5, 3
    rmsd       = 4, 2.5
    timescales = 45, 25
    large      = 35, 25
    posterior  = 15, 12
    pcca       = 8, 3
    hmm        = 6, 4
    study      = 2, 2
    scan       = $null, $null
    mbar       = $null, $null
}

function Get-Workload { $Floors.Keys }

function Get-Floor([string] $Name) { @{ Best = $Floors[$Name][0]; First = $Floors[$Name][1] } }

# Where the generated inputs go. They take 1 GB.
function Get-WorkFolder { [IO.Path]::GetFullPath($env:EMMAPS_BENCHMARK ?? "$PSScriptRoot/../../artifacts/benchmark") }

# Runs a script in a new process of this PowerShell, started directly and not through the launcher of dotnet tools.
function Invoke-NewProcess([string] $Script, [string[]] $ArgumentList) {
    $program = [Environment]::ProcessPath
    $isHosted = [IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet'
    $hosted = @(if ($isHosted) { Join-Path $PSHOME pwsh.dll })
    $env:POWERSHELL_TELEMETRY_OPTOUT = '1'
    & $program @hosted -NoLogo -NoProfile -NonInteractive -File "$PSScriptRoot/$Script" @ArgumentList
    if ($LASTEXITCODE) { throw "$Script failed on: $ArgumentList" }
}

function Get-Median([double[]] $Value) {
    $sorted = @($Value | Sort-Object)
    $middle = ($sorted.Count - 1) / 2
    ($sorted[[Math]::Floor($middle)] + $sorted[[Math]::Ceiling($middle)]) / 2
}

function Get-DataFolder { [IO.Path]::GetFullPath($env:EMMAPS_DATA ?? "$PSScriptRoot/../../../shared/data") }

# False if the workload lacks its data. A line then says so, under the name $As, and where to get them.
function Test-WorkloadData([string] $Name, [string] $Data, [string] $As = $Name) {
    $dataSets = Get-Content -LiteralPath "$PSScriptRoot/data.json" -Raw | ConvertFrom-Json -AsHashtable
    foreach ($folder in $dataSets.Keys.Where({ $Name -in $dataSets[$_].workloads })) {
        $absent = $dataSets[$folder].files.Where({ -not (Test-Path -LiteralPath "$Data/$folder/$_") }) -join ', '
        if ($absent) {
            $source = $dataSets[$folder].source
            Write-Host "Skipped ${As}: '$Data/$folder' lacks $absent. Get the data from $source."
            return $false
        }
    }
    $true
}

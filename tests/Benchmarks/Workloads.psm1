# Which workloads there are, and whether the public data that they need are here. data.json lists those data.

# The workloads that Measure-Workload.ps1 has. peers.py has some more.
function Get-Workload { 'xtc', 'text', 'features', 'tica', 'kmeans', 'assign', 'timescales', 'large', 'posterior' }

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

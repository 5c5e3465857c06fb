BeforeDiscovery {
    $pages = 'README.md', 'docs/getting-started.md', 'docs/choosing.md', 'docs/scheduled-scripts.md' | ForEach-Object { @{ Page = $_; After = @() } }
    $pages += @{ Page = 'docs/figures.md', 'docs/analysis-files.md'; After = @('docs/getting-started.md') }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Invoke-InExampleFolder([string] $Code) {
        $folder = "$TestDrive/$(New-Guid)"
        Copy-Item $Ala2 $folder -Recurse
        Push-Location $folder
        try { & ([scriptblock]::Create($Code)) 3>$null | Out-String }
        finally { Pop-Location }
    }
}

Describe 'The manual' {
    It 'has commands in <Page> that run on the alanine dipeptide files' -ForEach $pages {
        $text = ($After + $Page).ForEach({ Get-Content "$ProjectRoot/$_" -Raw }) -join "`n"
        $blocks = [regex]::Matches($text, '(?s)```powershell\n(.*?)```').ForEach({ $_.Groups[1].Value })
        Invoke-InExampleFolder ($blocks -join "`n") | Should -Not -BeNullOrEmpty
    }

    It 'has an about topic whose commands run' {
        $code = (Get-Help about_EmmaPS | Out-String -Width 200) -split '\r?\n' -match '^ {8}'
        Invoke-InExampleFolder ($code -join "`n") | Should -Match 'Timescale'
    }

    It 'links only to files and headings that exist' {
        $broken = foreach ($file in @(Get-Item "$ProjectRoot/*.md"; Get-ChildItem "$ProjectRoot/docs" -Filter *.md -Recurse)) {
            foreach ($link in [regex]::Matches([IO.File]::ReadAllText($file), '\]\((?!http)([^)#\s]*)#?([^)\s]*)\)')) {
                $path, $heading = $link.Groups[1].Value, $link.Groups[2].Value
                $target = $path ? (Join-Path $file.Directory $path) : $file.FullName
                if (-not (Test-Path -LiteralPath $target) -or
                    ($heading -and $heading -notin ((Get-Content $target) -match '^#+ ' -replace '^#+ |[^\w -]' -replace ' ', '-'))) { "$($file.Name): $link" }
            }
        }
        $broken | Should -BeNullOrEmpty
    }

    It 'names only cmdlets and parameters that exist' {
        $wrong = foreach ($file in @(Get-Item "$ProjectRoot/README.md"; Get-ChildItem "$ProjectRoot/docs" -Filter *.md -Recurse)) {
            $text = [IO.File]::ReadAllText($file)
            foreach ($use in [regex]::Matches($text, '(?<![\w/.-])((?:Get|New|Invoke|Import|Export|Test|Measure|ConvertTo|Select)-[A-Z]\w+)((?: -[A-Z]\w+| [\w$.,*]+)*)')) {
                $command = Get-Command $use.Groups[1].Value -ErrorAction Ignore
                if (-not $command) { "$($file.Name): $($use.Groups[1].Value)"; continue }
                foreach ($name in [regex]::Matches($use.Groups[2].Value, ' -(\w+)').ForEach({ $_.Groups[1].Value })) {
                    if ($name -notin $command.Parameters.Keys + $command.Parameters.Values.Aliases) { "$($file.Name): $command -$name" }
                }
            }
        }
        $wrong | Select-Object -Unique | Should -BeNullOrEmpty
    }
}

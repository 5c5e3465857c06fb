BeforeDiscovery {
    $root = (Resolve-Path "$PSScriptRoot/../..").Path
    $pages = @(Get-Item "$root/README.md"; Get-ChildItem "$root/docs" -Filter *.md -Recurse) |
        Where-Object { Select-String -LiteralPath $_ -Pattern '^<!-- Runs in ' -Quiet } |
        ForEach-Object { @{ Name = $_.BaseName; Path = $_.FullName } }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Import-Module "$ProjectRoot/build/ShownOutput.psm1"

    function New-Page([string] $Code, [string] $Output) {
        $fence = '```'
        "<!-- Runs in examples/ala2 -->`n`n${fence}powershell`n$Code`n$fence`n`n${fence}Output`n$Output`n$fence`n`nMore text.`n"
    }
}

Describe 'Shown output' {
    It 'is rewritten when a word or a number has changed, and only then' -ForEach @(
        @{ Shown = 'mean 0.5'; IsStale = $false }
        @{ Shown = 'mean  0.50000001'; IsStale = $false }
        @{ Shown = 'mean 0.501'; IsStale = $true }
        @{ Shown = 'Mean 0.5'; IsStale = $true }
        @{ Shown = "mean 0.5`nmean 0.5"; IsStale = $true }
    ) {
        $code = '$half = 1 / 2', '"mean $half"' -join "`n"
        $text = New-Page $code $Shown
        $updated = Update-ShownOutput $text @(Invoke-Page $text $ProjectRoot "$TestDrive/$(New-Guid)")
        $updated | Should -BeExactly ($IsStale ? (New-Page $code 'mean 0.5') : $text)
    }
}

Describe 'The manual' {
    It 'shows the present output of the commands in <Name> (./build.sh Manual rewrites it), and pictures that they draw' -ForEach $pages {
        $text = [IO.File]::ReadAllText($Path)
        $results = @(Invoke-Page $text $ProjectRoot "$TestDrive/$Name")
        $results | Should -Not -BeNullOrEmpty
        Update-ShownOutput $text $results | Should -BeExactly $text
        $drawn = (Get-ChildItem "$TestDrive/$Name").Name -replace '\.html$', '.png'
        Get-ShownPicture $text | Where-Object { $_ -notin $drawn } | Should -BeNullOrEmpty
    }

    It 'keeps only pictures that a page draws' {
        $texts = @(Get-Item "$ProjectRoot/README.md"; Get-ChildItem "$ProjectRoot/docs" -Filter *.md -Recurse) | Get-Content -Raw
        $shown = $texts | Where-Object { Get-ExampleFolder $_ } | ForEach-Object { Get-ShownPicture $_ }
        (Get-ChildItem "$ProjectRoot/docs/images").Name | Where-Object { $_ -notin $shown } | Should -BeNullOrEmpty
    }

    It 'has every kind of figure in its gallery' {
        $gallery = Get-Content "$ProjectRoot/docs/gallery.md" -Raw
        [Enum]::GetNames([EmmaPS.PlotKind]) | Where-Object { $gallery -cnotmatch "-Kind $_\b" } | Should -BeNullOrEmpty
    }

    It 'has an about topic whose commands run' {
        $code = (Get-Help about_EmmaPS | Out-String -Width 200) -split '\r?\n' -match '^ {8}'
        (Invoke-Page (New-Page ($code -join "`n")) $ProjectRoot "$TestDrive/about").Output | Should -Match 'Timescale'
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

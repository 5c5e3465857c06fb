BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Runs a script in a new PowerShell outside the checkout, with $Modules as its only place for modules.
    function Invoke-Fresh([string] $Modules, [scriptblock] $Script) {
        $file = New-Item "$TestDrive/$(New-Guid).ps1" -Value @"
`$ErrorActionPreference = 'Stop'
`$env:PSModulePath = '$Modules' + [IO.Path]::PathSeparator + "`$PSHOME/Modules"
Set-Location '$TestDrive/ala2'
$Script
"@
        dotnet "$PSHOME/pwsh.dll" -NoProfile -NonInteractive -File $file
        $LASTEXITCODE | Should -Be 0
    }

    function Assert-Installed([string] $Modules) {
        Remove-Item "$TestDrive/ala2/sets.png" -ErrorAction Ignore
        $timescale, $synopsis, $about = Invoke-Fresh $Modules {
            $model = Import-Trajectory run*.xtc -Topology ala2.pdb | Get-Feature -BackboneTorsion -CosSin | Invoke-Tica -Lag 8ps |
                Invoke-KMeans -ClusterCount 100 -Seed 1 | New-MarkovModel -Lag 8ps
            $model | Invoke-Pcca -SetCount 3 | Export-Plot sets.png
            [int] ($model | Get-ImpliedTimescale -Count 1).Timescale
            (Get-Help Invoke-Pcca).Synopsis
            "$(Get-Help about_EmmaPS)".Contains('ERROR BARS')
        }
        $timescale, $about | Should -Be 70, 'True'
        $synopsis | Should -BeLike '*metastable sets.'
        (Get-Item "$TestDrive/ala2/sets.png").Length | Should -BeGreaterThan 5000
    }

    Copy-Item $Ala2 "$TestDrive/ala2" -Recurse
    $modules = (New-Item "$TestDrive/my modules" -ItemType Directory).FullName
    $package = & "$ProjectRoot/build/New-Package.ps1" -Destination "$TestDrive/repository"
    Expand-Archive $package "$modules/EmmaPS"
}

Describe 'The package' {
    It 'has the version in its name, and native libraries for four platforms' {
        $package.Name | Should -Be "EmmaPS.$((Get-Module EmmaPS).Version).nupkg"
        (Get-ChildItem $modules -Filter libSkiaSharp.* -Recurse).Directory.Name | Sort-Object | Should -Be linux-arm64, linux-x64, osx, win-x64
        [EmmaPS.Trajectory].Assembly.GetName().Version.ToString(3) | Should -Be (Get-Module EmmaPS).Version.ToString()
    }

    It 'autoloads, runs the main job, draws a figure and has its help' { Assert-Installed $modules }

    # On Windows, both ways to install write to the user's real Documents folder.
    It 'installs with Install-PSResource from a local repository' -Skip:$IsWindows {
        $account = (New-Item "$TestDrive/account" -ItemType Directory).FullName
        env -u XDG_DATA_HOME "HOME=$account" dotnet "$PSHOME/pwsh.dll" -NoProfile -NonInteractive -WorkingDirectory $TestDrive -Command {
            $ErrorActionPreference = 'Stop'
            Register-PSResourceRepository -Name Local -Uri ./repository -Trusted
            Install-PSResource EmmaPS -Repository Local
        }.ToString()
        $LASTEXITCODE | Should -Be 0
        Assert-Installed "$account/.local/share/powershell/Modules"
    }

    It 'installs as the README says where XDG_DATA_HOME is set' -Skip:$IsWindows {
        $commands = @(Get-Content "$ProjectRoot/README.md") -match '^(Register|Save)-PSResource'

        # The data folder must exist, or PSResourceGet keeps its list of repositories in the current folder.
        $account = (New-Item "$TestDrive/other account/data" -ItemType Directory).Parent.FullName
        $script = New-Item "$TestDrive/save.ps1" -Value (($commands + '(Get-Module EmmaPS -ListAvailable).ModuleBase') -join "`n")
        env -u PSModulePath "HOME=$account" "XDG_DATA_HOME=$account/data" dotnet "$PSHOME/pwsh.dll" -NoProfile -NonInteractive -WorkingDirectory $TestDrive -File $script |
            Should -BeLike "$account/data/powershell/Modules/EmmaPS/*"
    }

    It 'installs from a clone that is then deleted' -Skip:($IsWindows -or -not (Test-Path "$PSScriptRoot/../../.git")) {
        # A repository of its own holds the files as they are now, committed or not.
        git init --quiet --bare "$TestDrive/origin.git"
        $origin = '-C', $ProjectRoot, '--git-dir', "$TestDrive/origin.git", '--work-tree', $ProjectRoot
        git -C $ProjectRoot ls-files --cached --others --exclude-standard | git @origin update-index --add --remove --stdin
        git @origin -c user.name=EmmaPS -c user.email=test@example.org -c commit.gpgSign=false commit --quiet --message 'The working tree'
        git clone --quiet "file://$TestDrive/origin.git" "$TestDrive/a clone"
        $output = env "XDG_DATA_HOME=$TestDrive/data" "$TestDrive/a clone/build.sh" Install
        $LASTEXITCODE | Should -Be 0 -Because "$output"
        Remove-Item "$TestDrive/a clone" -Recurse -Force
        Assert-Installed "$TestDrive/data/powershell/Modules"
    }

    It 'works <When> another module loads an older MathNet, and in parallel runspaces' -ForEach @{ When = 'after' }, @{ When = 'before' } {
        $env:OLD_MATHNET = Resolve-Path "$ProjectRoot/artifacts/tools/mathnet.numerics/4.15.0/lib/netstandard2.0/MathNet.Numerics.dll"
        $env:LOAD_ORDER = $When
        Invoke-Fresh $modules {
            if ($env:LOAD_ORDER -eq 'after') { Add-Type -Path $env:OLD_MATHNET }
            1..4 | ForEach-Object -Parallel {
                $cycle = New-MarkovModel -TransitionMatrix (0.8, 0.2, 0), (0, 0.8, 0.2), (0.2, 0, 0.8)
                [Math]::Round(($cycle | Get-ImpliedTimescale -Count 1).Eigenvalue * 100)
            }
            Add-Type -Path $env:OLD_MATHNET
            [MathNet.Numerics.Constants].Assembly.GetName().Version.Major
        } | Should -Be 70, 70, 70, 70, 4
    }
}

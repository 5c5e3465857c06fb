<#
.SYNOPSIS
Builds, tests and runs EmmaPS. Start it with build.sh or build.cmd; the task ? lists the tasks.
.PARAMETER Filter
For Test: only the xUnit classes, Pester files and help pages whose name contains this text.
For Benchmark: the workloads. For Calibrate: the parts and systems. For Manual: the pages.
.PARAMETER Count
For Benchmark: how many comparisons each median is taken of.
#>
param(
    [Parameter(Position = 0)] [string[]] $Tasks = 'Build',
    [string] $Filter = '',
    [int] $Count = 5
)
$ErrorActionPreference = 'Stop'
$tools = "$PSScriptRoot/artifacts/tools"

if (-not $MyInvocation.ScriptName.EndsWith('Invoke-Build.ps1')) {
    $restored = "$tools/$((Get-FileHash -LiteralPath "$PSScriptRoot/build/Tools.csproj").Hash)"
    if (-not (Test-Path -LiteralPath $restored)) {
        Remove-Item -LiteralPath $tools -Recurse -Force -ErrorAction Ignore
        dotnet restore "$PSScriptRoot/build/Tools.csproj" --packages $tools --verbosity quiet
        if ($LASTEXITCODE) { exit $LASTEXITCODE }
        $null = New-Item $restored
    }
    $invokeBuild = Resolve-Path "$tools/invoke-build/*/tools/Invoke-Build.ps1"
    & $invokeBuild -Task ($Tasks -split ',') -File $PSCommandPath -Filter $Filter -Count $Count
    return
}

# Scripts that load the module run in a process of their own, since a loaded assembly cannot be replaced.
function Invoke-Isolated([string] $Script, [string[]] $ArgumentList = @()) {
    exec { dotnet pwsh -NoLogo -NoProfile -NonInteractive -File $Script @ArgumentList }
}

function Build-Project([string] $Project) {
    $properties = '-p:Configuration=Release', '-p:RunAnalyzers=false'
    exec { dotnet msbuild $Project -restore -nologo -verbosity:quiet -maxCpuCount:1 @properties }
}

function Invoke-CSharpier([string] $Command) {
    exec { dotnet tool restore --verbosity quiet } | Out-Null
    exec { dotnet csharpier $Command src tests build }
}

task Compile {
    Build-Project src/EmmaPS
    remove module/bin
    $null = New-Item module/bin -ItemType Directory
    Copy-Item artifacts/bin/EmmaPS/release/*.dll, artifacts/bin/EmmaPS.Emma/release/*.runtimeconfig.json module/bin
    foreach ($runtime in Get-ChildItem artifacts/bin/EmmaPS/release/runtimes) {
        Copy-Item -LiteralPath "$runtime/native" -Destination "module/bin/$($runtime.Name)" -Recurse
    }
    ./build/Write-EmmaLauncher.ps1 -Source module/launchers -Destination "$BuildRoot/module/bin"
    Copy-Item src/EmmaPS/Jobs/Start-Shard.ps1 module/bin
    ./build/Write-FormatView.ps1 -Source module/views -Destination "$BuildRoot/module/bin/EmmaPS.format.ps1xml"
}

# EMMAPS_PRECOMPILE=0 keeps the portable assemblies, for a quicker build or a folder that other platforms share.
task Precompile -If ($env:EMMAPS_PRECOMPILE -ne '0') Compile, {
    $writeProfile = { param([string] $Path) Invoke-Isolated build/Write-MethodProfile.ps1 $Path }
    ./build/Invoke-Precompiler.ps1 "$BuildRoot/module/bin" "$BuildRoot/artifacts/precompiler" $writeProfile
}

# Synopsis: Build the module and its help; then Import-Module ./EmmaPS.psd1.
task Build Compile, Precompile, {
    ./build/Write-Maml.ps1 -Source docs/cmdlets -Destination "$BuildRoot/en-US/EmmaPS.dll-Help.xml"
    Copy-Item module/en-US/* en-US
}

# Synopsis: Rewrite the syntax and parameter details in docs/cmdlets from the cmdlets, keeping the prose.
task Help Compile, {
    Invoke-Isolated build/Update-HelpPage.ps1
    Invoke-Isolated build/Test-PlatyPSPage.ps1
}

# Synopsis: Run the commands of the manual and the help pages, and write their output and pictures again.
task Manual Compile, { Invoke-Isolated build/Update-Manual.ps1 ('-Filter', $Filter) }

# Synopsis: Analyse the alanine dipeptide data in examples/.
task Example Build, { Invoke-Isolated examples/AlanineDipeptide.ps1 }

# Synopsis: Run the xUnit and Pester tests.
task Test Build, {
    Build-Project tests/EmmaPS.Core.Tests
    remove artifacts/results
    $only = $Filter ? @('--filter', "FullyQualifiedName~$Filter") : @()
    $assembly = 'artifacts/bin/EmmaPS.Core.Tests/release/EmmaPS.Core.Tests.dll'
    dotnet test $assembly --results-directory artifacts/results --logger 'trx;LogFileName=core.trx' @only
    $coreExitCode = $LASTEXITCODE
    $core = ([xml] (Get-Content artifacts/results/core.trx -Raw)).TestRun.ResultSummary.Counters
    Invoke-Isolated build/Invoke-ModuleTest.ps1 ('-Summary', 'artifacts/results/module.json', '-Filter', $Filter)
    $module = Get-Content artifacts/results/module.json -Raw | ConvertFrom-Json
    $passed = [int] $core.passed + $module.Passed
    $failed = [Math]::Max([int] $core.failed, [int] ($coreExitCode -ne 0)) + $module.Failed
    "$passed passed, $failed failed" + ($module.Skipped ? ", $($module.Skipped) skipped" : '')
    assert ($failed -eq 0 -and $passed -gt 0) 'Tests failed, or none ran.'
}

# Synopsis: Time the workloads of docs/performance.md beside the peers that are installed.
task Benchmark Build, { Invoke-Isolated tests/Benchmarks/Compare-Peer.ps1 ('-Filter', $Filter, '-Count', $Count) }

# Synopsis: After Benchmark: compare the quality of k-means and of posterior samples with the peers'.
task Quality Build, { Invoke-Isolated tests/Benchmarks/Compare-Quality.ps1 }

# Synopsis: Measure intervals and verdicts against exact answers; see docs/methods/error-bars.md.
task Calibrate {
    Build-Project tests/EmmaPS.Calibration
    exec { dotnet artifacts/bin/EmmaPS.Calibration/release/EmmaPS.Calibration.dll $Filter }
}

# Synopsis: After Benchmark: time start-up, growth with size, AVX2 alone and one thread.
task Scaling Build, { Invoke-Isolated tests/Benchmarks/Measure-Scaling.ps1 }

# Synopsis: Write artifacts/repository/EmmaPS.<version>.nupkg, for Install-PSResource.
task Package Build, { (./build/New-Package.ps1 -Destination "$BuildRoot/artifacts/repository").FullName }

# Synopsis: Copy the module into the current user's module folder.
task Install Build, {
    $dataHome = $env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share"
    $documents = [Environment]::GetFolderPath('MyDocuments')
    $base = $IsWindows ? "$documents/PowerShell" : "$dataHome/powershell"
    $target = Join-Path $base Modules EmmaPS (Import-PowerShellDataFile EmmaPS.psd1).ModuleVersion
    ./build/Copy-Module.ps1 -Destination $target
    "Installed in $target"
}

# Synopsis: Record new commands, parameters, properties, error ids and .NET members as public; fail if one is gone.
task Surface Compile, {
    Import-Module ./build/SurfaceRecord.psm1
    Update-SurfaceRecord "$BuildRoot/tests/PublicSurface.txt" (Invoke-Isolated build/Get-PublicSurface.ps1)

    $output = @(dotnet msbuild src/EmmaPS.Core -nologo -verbosity:quiet -p:Configuration=Debug)
    $undeclared = @($output | Select-String "RS0016: Symbol '(.*)' is not part")
    $otherErrors = $output -match '\berror (?!RS0016)'
    $log = $output -notmatch 'RS0016' -join "`n"
    assert ($LASTEXITCODE -eq 0 -or ($undeclared -and -not $otherErrors)) "The Debug build failed:`n$log"
    $undeclared.ForEach({ $_.Matches[0].Groups[1].Value }) | Select-Object -Unique |
        Add-Content src/EmmaPS.Core/PublicAPI.Unshipped.txt
}

# Synopsis: Build everything with nullable types and analyzers as errors, and lint the PowerShell scripts.
task Analyze {
    exec { dotnet msbuild EmmaPS.sln -restore -nologo -verbosity:quiet -maxCpuCount:1 -p:Configuration=Debug }
    ./build/Test-ScriptStyle.ps1 -Root $BuildRoot
}

# Synopsis: Lay out the C# code.
task Format { Invoke-CSharpier format }

# Synopsis: Analyze, and check the layout of the C# code.
task Lint Analyze, { Invoke-CSharpier check }

<#
.SYNOPSIS
Replaces the assemblies of the staged module by ReadyToRun images for this platform, which shortens every first run.
.DESCRIPTION
An image is refused on another system or processor family. Where the compiler cannot be restored or fails, the portable
assemblies stay, and the module works as well once the runtime has compiled what it uses.
.PARAMETER Cache
Holds the compiler, and the images of assemblies that have not changed.
.PARAMETER WriteProfile
Writes the profile of the generic methods that the core needs, to the path that it is given.
#>
param(
    [Parameter(Mandatory)] [string] $Folder,
    [Parameter(Mandatory)] [string] $Cache,
    [Parameter(Mandatory)] [scriptblock] $WriteProfile
)
$ErrorActionPreference = 'Stop'

function Find-Compiler {
    Get-ChildItem -LiteralPath "$Cache/packages" -Recurse -File -Filter crossgen2* -ErrorAction Ignore |
        Where-Object Name -In crossgen2, crossgen2.exe | Select-Object -Last 1
}

if (-not (Find-Compiler)) {
    $null = dotnet restore "$PSScriptRoot/Precompiler.csproj" --packages "$Cache/packages" --verbosity quiet
}
$compiler = Find-Compiler
if (-not $compiler) { return 'The ReadyToRun compiler could not be restored, so the module is not precompiled.' }

# Generic code of the framework is compiled in where it can be. The runtime checks that it still matches.
$options = '--optimize', '--opt-cross-module:*'
if ([Runtime.Intrinsics.X86.Avx2]::IsSupported) { $options += '--instruction-set:x86-64-v3' }
$runtime = [Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory()
$references = ($runtime, $Folder).ForEach({ '--reference', (Join-Path $_ *.dll) }) +
'--reference', (Join-Path $PSHOME System.Management.Automation.dll)

# Libraries that few analyses use are left as they are, which halves the time that this takes.
$common = '^(EmmaPS|MathNet|csFastFloat|System.Numerics.Tensors|ScottPlot|SkiaSharp.dll)'
$assemblies = Get-ChildItem -LiteralPath $Folder -Filter *.dll | Where-Object Name -Match $common
$core = (Get-FileHash -LiteralPath "$Folder/EmmaPS.Core.dll").Hash
$null = [IO.Directory]::CreateDirectory("$Cache/images")
foreach ($assembly in $assemblies) {
    $image = "$Cache/images/$($assembly.Name)"
    $sources = (Get-FileHash -LiteralPath $assembly).Hash, ($assembly.Name -like 'EmmaPS*' ? $core : '')
    $key = "$sources $options $runtime $compiler"
    if ($key -eq (Get-Content -LiteralPath "$image.key" -ErrorAction Ignore)) { continue }
    Remove-Item -LiteralPath "$image.key" -ErrorAction Ignore
    $generics = @("--non-local-generics-module:$($assembly.BaseName)")
    if ($assembly.Name -eq 'EmmaPS.Core.dll') {
        try {
            & $WriteProfile "$Cache/core.mibc"
            $generics += '--mibc', "$Cache/core.mibc"
        }
        catch { "The profile could not be written, so less generic code is precompiled. $_" }
    }

    # Arguments in a file are not expanded as wildcards by the shell.
    $arguments = @($assembly.FullName, '--out', $image) + $generics + $options + $references
    Set-Content -LiteralPath "$Cache/arguments.rsp" $arguments.ForEach({ "`"$_`"" })
    try { $log = & $compiler "@$Cache/arguments.rsp" 2>&1 }
    catch { return "The ReadyToRun compiler does not run here, so the module is not precompiled. $_" }
    if ($LASTEXITCODE) { return "The ReadyToRun compiler failed on $($assembly.Name), so nothing is precompiled. $log" }
    Set-Content -LiteralPath "$image.key" $key
}
foreach ($assembly in $assemblies) { Copy-Item -LiteralPath "$Cache/images/$($assembly.Name)" $Folder }

@echo off
rem Restores the pinned PowerShell and runs build.ps1. Needs only the .NET 10 SDK.
setlocal
cd /d "%~dp0"
dotnet --list-sdks 2>nul | findstr /r /c:"^[1-9][0-9]\." >nul
if errorlevel 1 (
    echo Building EmmaPS needs the .NET 10 SDK: https://dotnet.microsoft.com/download 1>&2
    exit /b 127
)
dotnet tool restore --verbosity quiet >nul || exit /b 1
rem Windows marks the scripts of a downloaded ZIP, and the default policy refuses them. This holds for this process only.
dotnet pwsh -NoLogo -NoProfile -NonInteractive -ExecutionPolicy Bypass -File build.ps1 %*
exit /b %errorlevel%

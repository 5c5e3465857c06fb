@echo off
rem Restores the pinned PowerShell and runs build.ps1. Needs only the .NET 10 SDK.
setlocal
cd /d "%~dp0"
dotnet tool restore --verbosity quiet >nul || exit /b 1
dotnet pwsh -NoLogo -NoProfile -NonInteractive -File build.ps1 %*
exit /b %errorlevel%

@echo off
rem Starts @NAME@ on .NET 10 or later, or else in PowerShell 7.6, which brings its own .NET.
setlocal EnableExtensions DisableDelayedExpansion
set "emma_bin=%~dp0.."
if exist "%emma_bin%\EmmaPS.Emma.dll" goto found
rem This is a symbolic link, whose target dir lists in brackets.
pushd "%~dp0"
for /f "tokens=2 delims=[]" %%T in ('dir /a:l "%~nx0" 2^>nul ^| findstr /l /c:"<SYMLINK>"') do set "emma_bin=%%~dpT.."
popd

:found
dotnet --list-runtimes 2>nul | findstr /r /c:"^Microsoft\.NETCore\.App [1-9][0-9]\." >nul
if errorlevel 1 goto powershell
dotnet "%emma_bin%\EmmaPS.Emma.dll" @NAME@ %*
exit /b %errorlevel%

:powershell
where pwsh >nul 2>nul
if errorlevel 1 goto missing
pwsh -NoLogo -NoProfile -NonInteractive -File "%emma_bin%\Start-EmmaCommand.ps1" @NAME@ %*
exit /b %errorlevel%

:missing
echo @NAME@: needs .NET 10 or PowerShell 7.6 on the PATH. 1>&2
exit /b 127

#!/usr/bin/env bash
# Restores the pinned PowerShell and runs build.ps1. Needs only the .NET 10 SDK.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
dotnet pwsh -Version >/dev/null 2>&1 || dotnet tool restore --verbosity quiet
exec dotnet pwsh -NoLogo -NoProfile -NonInteractive -File build.ps1 "$@"

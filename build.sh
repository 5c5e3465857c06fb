#!/usr/bin/env bash
# Restores the pinned PowerShell and runs build.ps1. Needs only the .NET 10 SDK.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
if ! dotnet --list-sdks 2>/dev/null | grep -Eq '^[1-9][0-9]\.'; then
    echo 'Building EmmaPS needs the .NET 10 SDK: https://dotnet.microsoft.com/download' >&2
    exit 127
fi
dotnet pwsh -Version >/dev/null 2>&1 || dotnet tool restore --verbosity quiet
exec dotnet pwsh -NoLogo -NoProfile -NonInteractive -File build.ps1 "$@"

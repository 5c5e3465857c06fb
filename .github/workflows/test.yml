name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - if: runner.os == 'Windows'
        run: .\build.cmd Example,Test
        shell: cmd
      - if: runner.os != 'Windows'
        run: ./build.sh Example,Test
      - if: runner.os == 'Linux'
        run: ./build.sh Lint
      - if: runner.os == 'Linux'
        name: Validate the help pages with PlatyPS
        run: |
          Install-PSResource Microsoft.PowerShell.PlatyPS -Version 1.0.3 -TrustRepository
          ./build.sh Help
        shell: pwsh

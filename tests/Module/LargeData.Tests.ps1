BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # Runs a block in a process with a small heap and few file handles, and gives back what it writes.
    function Invoke-Confined([scriptblock] $Block, [long] $Heap, [int] $Handles) {
        $script = "$TestDrive/confined.ps1"
        Set-Content $script "`$ErrorActionPreference = 'Stop'; Import-Module `$args[0]; Set-Location `$PSScriptRoot; & { $Block } 3>`$null | ConvertTo-Json"
        $program = [Environment]::ProcessPath -like '*dotnet' ? ([Environment]::ProcessPath, "$PSHOME/pwsh.dll") : @([Environment]::ProcessPath)
        sh -c 'ulimit -n "$0" && exec env "$@"' $Handles "DOTNET_GCHeapHardLimit=$($Heap.ToString('X'))" DOTNET_PROCESSOR_COUNT=2 @program -NoProfile -File $script "$ProjectRoot/EmmaPS.psd1" | ConvertFrom-Json
    }
}

Describe 'Data larger than memory' {
    It 'gives the same TICA and model streamed as in memory' {
        $WarningPreference = 'SilentlyContinue'
        $results = foreach ($limit in 1, 1GB) {
            $tica = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb" | Get-Feature -Distance 'not element H' |
                Invoke-Tica -Lag 2 -Dimension 2 -MemoryLimit $limit -Verbose 4>&1
            @{
                Streamed = [bool] ($tica -like '*4 of 4 trajectories do not fit*')
                Numbers  = $tica[-1].Eigenvalues + ($tica[-1] | Invoke-KMeans -ClusterCount 20 -Seed 1 | New-MarkovModel -Lag 2 | Get-ImpliedTimescale).Timescale
            }
        }
        $results.Streamed | Should -Be $true, $false
        $results[0].Numbers | Should -Be $results[1].Numbers
    }

    It 'gives up kept features to make room for a clustering, with the same result' {
        $tica = Import-Trajectory "$Ala2/run*.xtc" -Topology "$Ala2/ala2.pdb" | Get-Feature -Distance 'not element H' | Invoke-Tica -Lag 2 -Dimension 2
        $roomy = $tica | Invoke-KMeans -ClusterCount 20 -Stride 2 -Seed 1
        $tight = $tica | Invoke-KMeans -ClusterCount 20 -Stride 2 -Seed 1 -MemoryLimit 1MB -Verbose 4>&1
        $tight -like '*make room for the fit*' | Should -HaveCount 1
        $tight[-1].Inertia | Should -Be $roomy.Inertia
    }

    It 'takes 420 MB of features through a 192 MB heap' -Skip:$IsWindows {
        foreach ($number in 1..76) { $null = New-Item "$TestDrive/link$number.xtc" -ItemType SymbolicLink -Target "$Ala2/run1.xtc" }
        Copy-Item "$Ala2/ala2.pdb" $TestDrive
        $found = Invoke-Confined -Heap 192MB -Handles 400 {
            $tica = Import-Trajectory link*.xtc -Topology ala2.pdb | Get-Feature -Distance all | Invoke-Tica -Lag 2 -Dimension 2
            $model = $tica | Invoke-KMeans -ClusterCount 10 -Stride 50 -Seed 1 | New-MarkovModel -Lag 2
            $tica.Eigenvalues[0], $model.Counts.TotalCount
        }
        # Copies of a run have the moments of that run.
        $one = Import-Trajectory "$Ala2/run1.xtc" -Topology "$Ala2/ala2.pdb" | Get-Feature -Distance all | Invoke-Tica -Lag 2
        Assert-Close $found ($one.Eigenvalues[0], (76 * $one.Covariance.PairCount)) 1e-6
    }

    It 'refuses a small <Packer> file that unpacks to more than it has memory' -Skip:$IsWindows -ForEach @{ Packer = 'bzip2' }, @{ Packer = 'xz' }, @{ Packer = 'zstd' } {
        if (-not (Get-Command $Packer -ErrorAction Ignore)) { Set-ItResult -Skipped -Because "$Packer is not installed" }
        sh -c 'yes 1 | head -c 1000000 | "$0" -1 -c > "$1"' $Packer "$TestDrive/one" 2>$null
        [IO.File]::WriteAllBytes("$TestDrive/bomb", [IO.File]::ReadAllBytes("$TestDrive/one") * 300)
        Invoke-Confined -Heap 192MB -Handles 400 {
            try { Import-Trajectory bomb } catch { $_.FullyQualifiedErrorId }
        } | Should -BeLike 'TooLarge,*'
    }

    It 'loads the library for bzip2, xz and zstd only when it meets one, and apart from other modules' -Skip:$IsWindows {
        Copy-Item "$ProjectRoot/tests/EmmaPS.Core.Tests/Formats/Fixtures/t*.*z" $TestDrive
        Invoke-Confined -Heap 192MB -Handles 400 {
            foreach ($name in 'table.csv.gz', 'two.xvg.xz') {
                $null = Import-Trajectory $name
                [Runtime.Loader.AssemblyLoadContext]::All.Where({ $_.Assemblies.FullName -match 'SharpCompress' }).Name -join ','
            }
        } | Should -Be '', 'EmmaPS'
    }

    It 'loads the library for HDF5 only when it meets such a file, and apart from other modules' -Skip:$IsWindows {
        Copy-Item "$ProjectRoot/tests/EmmaPS.Core.Tests/Formats/Fixtures/ala2.*" $TestDrive
        Invoke-Confined -Heap 192MB -Handles 400 {
            foreach ($name in 'ala2.nc', 'ala2.h5') {
                $null = Import-Trajectory $name -Topology ala2.pdb
                [Runtime.Loader.AssemblyLoadContext]::All.Where({ $_.Assemblies.FullName -match 'PureHDF' }).Name -join ','
            }
        } | Should -Be '', 'EmmaPS'
    }

    It 'reads more files than it has handles, and more compressed text than it has memory' -Skip:$IsWindows {
        $packed = [IO.Compression.GZipStream]::new([IO.File]::Create("$TestDrive/table.gz"), [IO.Compression.CompressionLevel]::Fastest)
        $packed.Write([Text.Encoding]::ASCII.GetBytes(((0..199).ForEach({ "$($_ * 7 % 11)$(' ' * 2500)$($_ % 3)`n" }) -join '')))
        $packed.Dispose()
        foreach ($number in 1..600) { [IO.File]::Copy("$TestDrive/table.gz", "$TestDrive/part$number.txt.gz") }
        Invoke-Confined -Heap 192MB -Handles 400 {
            (Import-Trajectory part*.gz -MemoryLimit 1 | Get-Covariance -Lag 1).PairCount
        } | Should -Be (600 * 199)
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Import-Module "$ProjectRoot/tests/Benchmarks/Workloads.psm1"
}

Describe 'The benchmark without the public data' {
    It 'skips a workload by name, and says where to get its data' {
        $output = & "$ProjectRoot/tests/Benchmarks/Compare-Peer.ps1" -Filter posterior -Data $TestDrive 6>&1
        "$output" | Should -BeLike 'Skipped posterior:*microstates.txt*moldyn/HP35*'
    }

    It 'keeps the workloads that make their own input' {
        $kept = Get-Workload | Where-Object { Test-WorkloadData $_ $TestDrive 6>$null }
        $kept | Should -Be text, tica, wide, kmeans, assign, large, mbar
    }
}

Describe 'The summary of the comparisons' {
    It 'takes the median of <Value>' -ForEach @(
        @{ Value = 7; Median = 7 }
        @{ Value = 30, 4; Median = 17 }
        @{ Value = 9, 100, 1, 20, 3; Median = 9 }
    ) {
        Get-Median $Value | Should -Be $Median
    }
}

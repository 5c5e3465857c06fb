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
        $kept | Should -Be text, tica, kmeans, assign, large
    }
}

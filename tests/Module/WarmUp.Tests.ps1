BeforeAll { . "$PSScriptRoot/Common.ps1" }

# The warm-up hides its errors, so only these tests would show that it no longer runs to its end.
Describe 'The warm-up' {
    BeforeAll {
        function Get-WarmUpMethod([string] $Class, [string] $Name) {
            [EmmaPS.Commands.EmmaCommand].Assembly.GetType("EmmaPS.Commands.$Class").GetMethod($Name)
        }
    }

    It 'rehearses from the files to three metastable sets' {
        $sets = (Get-WarmUpMethod Rehearsal Run).Invoke($null, @([action] { }))
        $sets.Index | Should -Be 0, 1, 2
        ($sets | Measure-Object Population -Sum).Sum | Should -BeGreaterThan 0.999
    }

    It 'compiles every kernel' {
        $kernels = [Collections.Generic.List[int]]::new()
        $null = (Get-WarmUpMethod KernelCompiler CompileAll).Invoke($null, @([action] { $kernels.Add(1) }))
        $kernels.Count | Should -BeGreaterThan 100
    }
}

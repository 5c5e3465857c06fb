BeforeAll { . "$PSScriptRoot/Common.ps1" }

# The warm-up hides its errors, so only these tests would show that it no longer runs to its end.
Describe 'The warm-up' {
    BeforeAll { $assembly = [EmmaPS.Commands.EmmaCommand].Assembly }

    It 'rehearses every stage, in <Order> order' -ForEach @{ Order = 'the usual' }, @{ Order = 'reverse' } {
        $type = $assembly.GetType('EmmaPS.Commands.Rehearsal')
        $rehearsal = [Activator]::CreateInstance($type)
        $stages = $type::Stages
        if ($Order -eq 'reverse') { [array]::Reverse($stages) }
        $results = $stages | ForEach-Object { $rehearsal.Result($_) }
        ($results | Where-Object { $_ -is [EmmaPS.MetastableSet] }).Index | Should -Be 0, 1, 2
        ($results | Where-Object { $_ -is [EmmaPS.DiscreteTrajectory] }).ToArray() | Should -Be (0..7)
    }

    It 'compiles every kernel' {
        $kernels = [Collections.Generic.List[int]]::new()
        $assembly.GetType('EmmaPS.Commands.KernelCompiler')::CompileAll({ $kernels.Add(1) })
        $kernels.Count | Should -BeGreaterThan 100
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Get-Svg([object[]] $InputObject, [hashtable] $Option = @{}) {
        $InputObject | Export-Plot "$TestDrive/figure.svg" @Option -WarningAction Ignore
        [xml] [IO.File]::ReadAllText("$TestDrive/figure.svg")
    }

    function Get-Text([xml] $Svg) { $Svg.GetElementsByTagName('text').InnerText }

    function Get-Ellipse([xml] $Svg, [string] $Fill) { $Svg.GetElementsByTagName('ellipse').Where({ $_.fill -eq $Fill }) }

    function Get-PngSize([string] $Path) {
        $bytes = [IO.File]::ReadAllBytes($Path)
        [Text.Encoding]::ASCII.GetString($bytes, 1, 3) | Should -BeExactly PNG
        ($bytes[18] * 256 + $bytes[19]), ($bytes[22] * 256 + $bytes[23])
    }

    $angles = Import-Trajectory "$Ala2/run1.xtc" -Topology "$Ala2/ala2.pdb" | Get-Feature -BackboneTorsion
    $projection = $angles | Invoke-Pca -Dihedral -Dimension 2
    $clusters = $projection | Invoke-KMeans -ClusterCount 25 -Seed 1
    $model = $clusters | New-MarkovModel -Lag 8ps
    $sets = $model | Invoke-Pcca -SetCount 3 -WarningAction Ignore
    $flux = $sets | Get-ReactiveFlux -FromSet 0 -ToSet 2

    # The stationary distribution is (0.4, 0.4, 0.2).
    $chain = New-MarkovModel -TransitionMatrix (0.9, 0.1, 0), (0.1, 0.8, 0.1), (0, 0.2, 0.8) -Lag 2ns
}

Describe 'Export-Plot' {
    It 'takes a bin count for each axis' {
        $drawn = (8, (8, 8), (8, 20)).ForEach({ (Get-Svg $angles @{ Kind = 'FreeEnergy'; BinCount = $_ }).OuterXml -replace 'cl_\w+|img_\w+' })
        $drawn[1] | Should -BeExactly $drawn[0]
        $drawn[2] | Should -Not -Be $drawn[0]
    }

    It 'draws <Name> with the label <Label>' -ForEach @(
        @{ Name = 'timescales'; Label = 'Lag time τ (ps)'; Data = { $clusters | Get-ImpliedTimescale -Lag 1, 2, 4 } }
        @{ Name = 'a spectrum'; Label = 'Implied timescale (ps)'; Data = { $model } }
        @{ Name = 'a test'; Label = 'Set 2'; Data = { $sets }; Option = @{ Kind = 'ChapmanKolmogorov' } }
        @{ Name = 'a surface'; Label = 'Free energy (kJ/mol)'; Data = { $projection }; Option = @{ Temperature = 600 } }
        @{ Name = 'a surface once -X is given'; Label = 'Free energy (kT)'; Data = { $angles }; Option = @{ X = '2'; Y = '1' } }
        @{ Name = 'values near the largest double'; Label = 'b'; Data = { (-1, 1).ForEach({ [pscustomobject] @{ a = $_; b = 1e308 * $_ } }) }; Option = @{ X = 'a'; Y = 'b' } }
        @{ Name = 'filtered bins'; Label = '−π/2'; Data = { $angles | Get-FreeEnergySurface | Where-Object FrameCount } }
        @{ Name = 'centres'; Label = 'Points: cluster centres.'; Data = { $clusters } }
        @{ Name = 'sets over earlier columns'; Label = 'psi ALA2 (rad)'; Data = { $sets }; Option = @{ X = 'phi ALA2'; Y = 'psi ALA2' } }
        @{ Name = 'an eigenvector profile'; Label = 'PC1'; Data = { $model }; Option = @{ Kind = 'Eigenvector'; X = '1' } }
        @{ Name = 'the committor'; Label = 'Forward committor q⁺'; Data = { $flux }; Option = @{ Kind = 'Committor' } }
        @{ Name = 'pathways'; Label = '0 → 1 → 2'; Data = { $chain | Get-ReactiveFlux -From 0 -To 2 | Get-ReactivePathway } }
        @{ Name = 'variances'; Label = 'Share of the variance'; Data = { $projection | Get-ProjectionComponent } }
        @{ Name = 'loadings'; Label = 'cos(psi ALA2)'; Data = { $projection }; Option = @{ Kind = 'Loading' } }
        @{ Name = 'autocorrelations'; Label = 'Lag time (ps)'; Data = { $projection | Get-Autocorrelation -MaximumLag 20 } }
        @{ Name = 'a time series'; Label = 'Time (ns)'; Data = { $angles } }
        @{ Name = 'the sets in time'; Label = 'Set'; Data = { $sets.DiscreteTrajectories } }
        @{ Name = 'memberships'; Label = 'Membership'; Data = { $sets | Get-SetMembership } }
        @{ Name = 'counts'; Label = 'Transition count'; Data = { $model.Counts } }
        @{ Name = 'a merge tree'; Label = 'Free energy (kT)'; Data = { $angles | Invoke-DensityClustering -WarningAction Ignore | Get-DensityMergeTree } }
        @{ Name = 'GRAD borders'; Label = 'After GRAD'; Data = { $sets | Invoke-Grad -Seed 1 -WarningAction Ignore } }
        @{ Name = 'scores'; Label = 'VAMP-2 score'; Data = { $clusters | Measure-VampScore -Lag 8ps -WarningAction Ignore } }
        @{ Name = 'a relaxation'; Label = 'Time (ns)'; Data = { $chain | Get-RelaxationCurve -Observable 0, 0, 1 -From 0 } }
        @{ Name = 'a fingerprint'; Label = 'Stationary term: 0.04.'; Data = { $chain | Get-Fingerprint -Observable 0, 0, 1 } }
        @{ Name = 'ensembles'; Label = 'Free energy (kT of each ensemble)'; Data = { Invoke-ReplicaExchange -StateCount 8 -ExchangeCount 50 -Seed 1 | Invoke-Tram -Lag 20 -WarningAction Ignore } }
        @{ Name = 'one state'; Label = '100%'; Data = { New-MarkovModel -TransitionMatrix (, (, 1)) } }
        @{ Name = 'one frame'; Label = 'Time (frames)'; Data = { New-Trajectory -Frame 5 } }
        @{ Name = 'complex eigenvalues'; Label = 'Im λ'; Data = { New-MarkovModel -TransitionMatrix (0.1, 0.9, 0), (0, 0.1, 0.9), (0.9, 0, 0.1) }; Option = @{ Kind = 'Eigenvalue' } }
    ) {
        $svg = Get-Svg (& $Data) ($_.Option ?? @{})
        Get-Text $svg | Should -Contain $Label
        $svg.OuterXml | Should -Not -MatchExactly 'NaN|nan|inf[ "L]'
    }

    It 'gives nodes areas by population, and arrows their rates' {
        $svg = Get-Svg $chain
        $radii = (Get-Ellipse $svg '#9DB4C6').rx
        Assert-Close $radii.ForEach({ [Math]::Pow($_ / $radii[0], 2) }) (1, 1, 0.5) 1e-4
        (Get-Text $svg) -match '^0\.\d+$' | Sort-Object | Should -Be '0.05', '0.05', '0.05', '0.1'
    }

    It 'puts the nodes of a flux at their committor' {
        $places = [double[]] (Get-Ellipse (Get-Svg ($chain | Get-ReactiveFlux -From 0 -To 2)) '#9DB4C6').cx
        Assert-Close (($places[1] - $places[0]) / ($places[2] - $places[0])) 0.5 1e-4
    }

    It 'spaces timescales logarithmically' {
        # The eigenvalues are 1, 0.9, 0.5 and 0.45.
        $product = New-MarkovModel -TransitionMatrix (0.7125, 0.0375, 0.2375, 0.0125), (0.0375, 0.7125, 0.0125, 0.2375), (0.2375, 0.0125, 0.7125, 0.0375), (0.0125, 0.2375, 0.0375, 0.7125)
        $heights = [double[]] (Get-Ellipse (Get-Svg $product @{ Kind = 'Spectrum' }) '#0072B2').cy
        $logs = (0.9, 0.5, 0.45).ForEach({ [Math]::Log(-1 / [Math]::Log($_)) })
        Assert-Close (($heights[1] - $heights[0]) / ($heights[2] - $heights[0])) (($logs[1] - $logs[0]) / ($logs[2] - $logs[0])) 1e-4
    }

    It 'keeps the colour of a set in the <_> figure' -ForEach 'Set', 'Network', 'Population', 'Membership', 'TimeSeries', 'ChapmanKolmogorov' {
        (Get-Svg $sets @{ Kind = $_ }).OuterXml | Should -Match '#009E73'
    }

    It 'keeps the colour of a set that is drawn alone' {
        $svg = (Get-Svg ($sets | Get-MetastableSet | Where-Object Index -EQ 2)).OuterXml
        $svg | Should -Match '#009E73'
        $svg | Should -Not -Match '#0072B2'
    }

    It 'shows a visit of one frame among 100,000' {
        $labels = [int[]]::new(100000)
        $labels[54321] = 7
        $paths = (Get-Svg (New-DiscreteTrajectory -State $labels)).GetElementsByTagName('path').Where({ $_.fill -eq '#0072B2' })
        [regex]::Count($paths.d, 'M') | Should -Be 2
    }

    It 'keeps each point with its own curve when the curves differ in their steps' {
        $rows = (0, 2, 4), (0, 1, 2, 3, 4) | ForEach-Object { $chain | Get-RelaxationCurve -Observable 0, 0, 1 -From 0 -Step $_ }
        $svg = Get-Svg $rows

        # One more marker of each colour stands in the legend.
        (Get-Ellipse $svg '#0072B2').Count, (Get-Ellipse $svg '#E69F00').Count | Should -Be 4, 6
    }

    It 'tells two results apart after their rows were sorted together' {
        $rows = 0, 2 | ForEach-Object { $chain | Get-RelaxationCurve -Observable 0, 0, 1 -From $_ -Step 0, 1, 2 } | Sort-Object Step -Stable
        $svg = Get-Svg $rows
        (Get-Ellipse $svg '#0072B2').Count, (Get-Ellipse $svg '#E69F00').Count | Should -Be 4, 4
    }

    It 'draws the profile of an ensemble as Get-FreeEnergySurface gives it' {
        $tram = Invoke-ReplicaExchange -StateCount 4 -ExchangeCount 50 -Barrier 2 -Seed 1 | Invoke-Tram -Lag 10 -WarningAction Ignore
        $drawn = Get-Svg $tram @{ Ensemble = 3; Kind = 'FreeEnergy' }
        $listed = Get-Svg ($tram | Get-FreeEnergySurface -Ensemble 3)
        $curves = $drawn, $listed | ForEach-Object { $_.GetElementsByTagName('path').d | Sort-Object Length | Select-Object -Last 1 }
        $curves[0] | Should -BeExactly $curves[1]
    }

    It 'says what it leaves out' {
        (Get-Text (Get-Svg $model @{ Kind = 'Network'; Count = 9 })) -join ' ' | Should -BeLike '*most populated 9 of 25 states*'
        (Get-Text (Get-Svg (New-MarkovModel -TransitionMatrix (0, 1), (1, 0)) @{ Kind = 'Spectrum' })) -join ' ' | Should -BeLike '*Not drawn: 1 value*'
    }

    It 'keeps markup as text' {
        $name = '</text><script>a&"b"</script>'
        $svg = Get-Svg (1..3).ForEach({ [pscustomobject] @{ $name = $_; y = "$_.5" } }) @{ X = $name; Y = 'y'; Title = "]]><!-- `0x" }
        $svg.GetElementsByTagName('script').Count | Should -Be 0
        Get-Text $svg | Should -Contain $name
        Get-Text $svg | Should -Contain ']]><!-- x'
    }

    It 'writes the same bytes each time and in any culture' {
        $first = (Get-Svg $model @{ Kind = 'Network' }).OuterXml
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'de-DE'
            (Get-Svg $model @{ Kind = 'Network' }).OuterXml | Should -BeExactly $first
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
    }

    It 'writes a PNG of the size asked for' {
        Get-PngSize ($chain | Export-Plot "$TestDrive/a.PNG" -Width 321 -Height 654 -PassThru) | Should -Be 321, 654
    }

    It 'refuses <Id> and writes nothing' -ForEach @(
        @{ Id = 'KindNotAvailable'; Message = '*Flux, Committor, Pathway*'; Block = { $flux | Export-Plot $path -Kind Loading } }
        @{ Id = 'ConflictingParameters'; Message = '-X does not apply*'; Block = { $chain | Export-Plot $path -Kind Network -X a } }
        @{ Id = 'ColumnNotFound'; Message = "*'omega'*"; Block = { $sets | Export-Plot $path -X omega } }
        @{ Id = 'SeveralModels'; Message = '*2 came in*'; Block = { $chain, $model | Export-Plot $path } }
        @{ Id = 'MixedInput'; Message = '*ns, ps*'; Block = { $chain, $model | Get-ImpliedTimescale -Count 1 | Export-Plot $path } }
        @{ Id = 'WrongInput'; Message = '*String*'; Block = { 'text' | Export-Plot $path } }
        @{ Id = 'NoTrajectories'; Message = '*'; Block = { $chain | Export-Plot $path -Kind FreeEnergy -X a } }
        @{ Id = 'UnknownFormat'; Message = '*.png or .svg*'; Block = { $chain | Export-Plot "$path.pdf" } }
    ) {
        $path = "$TestDrive/refused.svg"
        Assert-Error $Block $Id $Message
        "$path*" | Should -Not -Exist
    }

    It 'loads the plotting libraries apart from those of other modules, and not at the import' {
        $script = "Import-Module '$ProjectRoot/EmmaPS.psd1'; `$null = Get-Command Export-Plot -Syntax; " +
        '[AppDomain]::CurrentDomain.GetAssemblies().Where({ $_.FullName -match ''Plot|Skia|Msagl'' }).Count'
        dotnet "$PSHOME/pwsh.dll" -NoProfile -Command $script | Should -Be 0
        $null = Get-Svg $chain
        [Runtime.Loader.AssemblyLoadContext]::Default.Assemblies.FullName -match 'Skia' | Should -BeNullOrEmpty
    }
}

# Each case reads the marks of a figure against its axes. The expected numbers are closed forms or given rows.
BeforeDiscovery {
    $cases = @(
        @{ Kind = 'Autocorrelation'; Name = 'each value at its lag time'
            Data = { (0..2).ForEach({ [EmmaPS.Autocorrelation]::new('x', $_, 5 * $_, 'ps', [Math]::Pow(0.6, $_), 9) }) }
            Check = { Assert-Point (Get-Shape $chart stroke $blue) (0, 5, 10) (1, 0.6, 0.36) }
        }
        @{ Kind = 'Border'; Name = 'the border before and after'
            Data = {
                foreach ($x in 0..3) { (0, 1).ForEach({
                    [EmmaPS.GradCell]::new($x, $_, 5, 0, 0, [int] ($x -ge 1), [int] ($x -ge 3)) })
                }
            }
            Check = {
                Assert-Close (Get-Shape $chart fill $blue).Right 0.5 $drawn
                Assert-Close (Get-Shape (Read-Chart $svg 1) fill $blue).Right 2.5 $drawn
            }
        }
        @{ Kind = 'Center'; Name = 'the means of two pairs of frames'
            Data = {
                New-Trajectory -Frame (0, 0), (0, 0.2), (1, 0.6), (0.8, 1) | Invoke-KMeans -ClusterCount 2 -Seed 1
            }
            Check = { Assert-Point (Get-Dot $chart white | Sort-Object X) (0, 0.9) (0.1, 0.8) }
        }
        @{ Kind = 'ChapmanKolmogorov'; Name = 'the prediction as a line and the data with their errors'
            Data = {
                [EmmaPS.ChapmanKolmogorovPoint]::new(0, 1, 2, 0.9, $null, $null, 0.88, 0.03, $true, 'ns')
                [EmmaPS.ChapmanKolmogorovPoint]::new(0, 2, 4, 0.8, $null, $null, 0.75, 0.06, $true, 'ns')
            }
            Check = {
                Assert-Point (Get-Shape $chart stroke $blue) (2, 4) (0.9, 0.8)
                Assert-Point (Get-Dot $chart $ink) (2, 4) (0.88, 0.75)
                Assert-Point (Get-Shape $chart stroke $ink) (2, 2, 4, 4) (0.85, 0.91, 0.69, 0.81)
            }
        }
        @{ Kind = 'Committor'; Name = 'q = 0.3 / (0.1 + 0.3) between the ends'
            Data = {
                New-MarkovModel -TransitionMatrix (0.9, 0.1, 0), (0.1, 0.6, 0.3), (0, 0.2, 0.8) |
                    Get-ReactiveFlux -From 0 -To 2
            }
            Check = {
                Assert-Point (Get-Dot $chart $blue) (0, 1, 2) (0, 0.75, 1)
                Assert-Point (Get-Dot $chart $orange) (0, 1, 2) (1, 0.25, 0)
            }
        }
        @{ Kind = 'Comparison'; Name = 'the change of each population, from 2/3 and 1/3 to 1/2'
            Data = { $pair, (New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.1, 0.9) -Lag 2ns) | Compare-MarkovModel }
            Check = { Assert-Close (Get-Dot $chart $blue).X (-1 / 6), (1 / 6) $drawn }
        }
        @{ Kind = 'Curve'; Name = 'the relaxation (1 - 0.7^k) / 3'
            Data = { $pair | Get-RelaxationCurve -Observable 0, 1 -From 0 -Step 0, 1, 2 }
            Check = { Assert-Point (Get-Shape $chart stroke $blue) (0, 2, 4) (0, 0.1, 0.17) }
        }
        @{ Kind = 'Curve'; Name = 'the band of an interval'
            Data = {
                [EmmaPS.CurvePoint]::new(0, 0, 1, 0.8, 1.1, 'ns')
                [EmmaPS.CurvePoint]::new(1, 2, 0.5, 0.2, 0.6, 'ns')
            }
            Check = { Assert-Close (Get-Shape $chart fill $blue).Y[0..3] (1.1, 0.6, 0.2, 0.8) $drawn }
        }
        @{ Kind = 'Curve'; Name = 'two properties of any rows'; Option = @{ X = 'a'; Y = 'b' }
            Data = { (1..3).ForEach({ [pscustomobject] @{ a = $_; b = 1 / $_ } }) }
            Check = { Assert-Point (Get-Shape $chart stroke $blue) (1, 2, 3) (1, 0.5, (1 / 3)) }
        }
        @{ Kind = 'Eigenvalue'; Name = 'the roots of the characteristic polynomial'; Data = { $chain }
            Check = { Assert-Point (Get-Dot $chart $blue) (1, 2, 3) (1, $roots[0], $roots[1]) }
        }
        @{ Kind = 'Eigenvector'; Name = 'the vector with mean 0 and variance 1'; Data = { $pair }
            Check = {
                $heights = (Get-Dot $chart $blue).Y
                $upright = $heights.ForEach({ $_ * [Math]::Sign($heights[1]) })
                Assert-Close $upright (-[Math]::Sqrt(0.5), [Math]::Sqrt(2)) $drawn
            }
        }
        @{ Kind = 'Estimate'; Name = 'each value and interval by its name'
            Data = { [EmmaPS.Expectation]::new('a', 2, 1, 2.5), [EmmaPS.Expectation]::new('b', 4, 3.5, 5) }
            Check = {
                (Get-Dot $chart $blue).YLabel | Should -Be a, b
                Assert-Close (Get-Dot $chart $blue).X (2, 4) $drawn
                Assert-Close (Get-Shape $chart stroke $blue).X (1, 2.5, 3.5, 5) $drawn
            }
        }
        @{ Kind = 'Fingerprint'; Name = 'the variance 2/9 at the only timescale'; Logarithmic = 'X'
            Data = { $pair | Get-Fingerprint -Observable 0, 1 }
            Check = { Assert-Point (Get-Dot $chart $blue) (-2 / [Math]::Log(0.7)) (2 / 9) }
        }
        @{ Kind = 'Flux'; Name = 'nodes at their committor, and arrows by their share'; Data = { $routes }
            Check = {
                Assert-Close (Get-Dot $chart $neutral).X (0, 0.5, 0.5, 1) $drawn
                Assert-Close (Get-ArrowWidth $chart) (1, 1, (1 / 3), (1 / 3)) $drawn
                (Get-Tag $chart).Text -match '^[27]5%' | Select-Object -Last 4 | Should -Be '75%', '75%', '25%', '25%'
            }
        }
        @{ Kind = 'FreeEnergy'; Name = '-ln π of each state'; Data = { $chain }
            Check = { Assert-Point (Get-Dot $chart $blue) (0, 1, 2) (0.4, 0.4, 0.2).ForEach({ -[Math]::Log($_) }) }
        }
        @{ Kind = 'FreeEnergy'; Name = 'a profile of 4, 2 and 1 frames'; Option = @{ BinCount = 3 }
            Data = { New-Trajectory -Frame (0, 0, 0, 0, 1.5, 1.5, 3).ForEach({ , @($_) }) }
            Check = { Assert-Point (Get-Shape $chart stroke $ink) (0.5, 1.5, 2.5) (0, [Math]::Log(2), [Math]::Log(4)) }
        }
        @{ Kind = 'FreeEnergy'; Name = 'a surface of 6, 3, 2 and 1 frames'; Option = @{ BinCount = 2 }
            Data = { New-Trajectory -Frame (@(, (0, 0)) * 6 + @(, (0, 4)) * 3 + @(, (2, 0)) * 2 + @(, (2, 4))) }
            Check = {
                Assert-ColorValue $chart 0.5 1 0
                Assert-ColorValue $chart 0.49 2.99 ([Math]::Log(2))
                Assert-ColorValue $chart 1.48 0.99 ([Math]::Log(3))
                Assert-ColorValue $chart 1.5 3 ([Math]::Log(6))
            }
        }
        @{ Kind = 'FreeEnergy'; Name = 'each ensemble'
            Data = { (0..2).ForEach({ [EmmaPS.EnsembleFreeEnergy]::new($_, 'e', $_ * $_ / 2, 'kT', 1, 9, 2, 1) }) }
            Check = { Assert-Point (Get-Shape $chart stroke $blue) (0, 1, 2) (0, 0.5, 2) }
        }
        @{ Kind = 'History'; Name = 'the metastability above the timescale'
            Data = {
                [EmmaPS.GradStep]::new(0, 0, $null, 1.5, 3, 0, 'ps')
                [EmmaPS.GradStep]::new(1, 4, 0.1, 1.8, 5, 0.1, 'ps')
            }
            Check = {
                Assert-Point (Get-Shape $chart stroke $blue) (0, 1) (1.5, 1.8)
                Assert-Point (Get-Shape (Read-Chart $svg 1) stroke $blue) (0, 1) (3, 5)
            }
        }
        @{ Kind = 'KineticMap'; Name = 'each state at its two coordinates'
            Data = {
                (2, 0, -1), (2, 1, 0.5), (3, 1, 0.7), (3, 0, 0.2) | ForEach-Object {
                    [EmmaPS.KineticCoordinate]::new($_[0], $_[1], $_[2])
                }
            }
            Check = { Assert-Point (Get-Dot $chart $blue) (-1, 0.5) (0.2, 0.7) }
        }
        @{ Kind = 'Loading'; Name = 'correlations, the strongest first'
            Data = {
                [EmmaPS.FeatureLoading]::new('IC1', 'weak', 5, 0.3)
                [EmmaPS.FeatureLoading]::new('IC1', 'strong', 1, -0.8)
            }
            Check = {
                $bars = $chart.Marks.fill[0, 1] | ForEach-Object { Get-Shape $chart fill $_ }
                $bars.YLabel | Should -Be strong, weak
                Assert-Close ($bars.Left + $bars.Right) (-0.8, 0, 0, 0.3) $drawn
            }
        }
        @{ Kind = 'Matrix'; Name = 'probabilities from the row to the column'; Data = { $chain }; Logarithmic = 'Color'
            Check = {
                (Get-Tag $chart).ForEach({ "$($_.YLabel)$($_.XLabel) $($_.Text)" }) |
                    Should -Be '00 0.9', '01 0.1', '10 0.1', '11 0.8', '12 0.1', '21 0.2', '22 0.8'
                Assert-ColorValue $chart 1 2 0.2
                Assert-ColorValue $chart 2 1 0.1
                Get-ColorAt $chart 2 0 | Should -BeNullOrEmpty
            }
        }
        @{ Kind = 'Matrix'; Name = 'counts'
            Data = { New-DiscreteTrajectory -State 3, 3, 3, 3, 7, 7, 7 | New-CountMatrix }
            Check = {
                (Get-Tag $chart).ForEach({ "$($_.YLabel)$($_.XLabel) $($_.Text)" }) | Should -Be '33 3', '37 1', '77 2'
            }
        }
        @{ Kind = 'Matrix'; Name = 'the passage times τ / p'
            Data = {
                ($pair | Get-MeanFirstPassageTime -From 0 -To 1), ($pair | Get-MeanFirstPassageTime -From 1 -To 0)
            }
            Check = {
                (Get-Tag $chart).ForEach({ "$($_.YLabel)$($_.XLabel) $($_.Text)" }) | Should -Be '01 20', '10 10'
            }
        }
        @{ Kind = 'Membership'; Name = 'stacked shares, with the states sorted by set'
            Data = {
                (4, 0, 0.3), (4, 1, 0.7), (9, 0, 0.9), (9, 1, 0.1) | ForEach-Object {
                    [EmmaPS.SetMembership]::new($_[0], $_[1], $_[2], $false)
                }
            }
            Check = {
                (Get-Shape $chart fill $blue).XLabel | Should -Be 9, 4
                Assert-Close (Get-Shape $chart fill $blue).Top (0.9, 0.3) $drawn
                Assert-Close (Get-Shape $chart fill $orange).Top (1, 1) $drawn
            }
        }
        @{ Kind = 'MergeTree'; Name = 'minima, and the level at which they join'
            Data = {
                [EmmaPS.DensityMerge]::new(0, 0, $null, $null, $null, $null, 9)
                [EmmaPS.DensityMerge]::new(1, 0.5, 0, 0, 2, 1.5, 4)
            }
            Check = {
                Assert-Point ((Get-Dot $chart $blue), (Get-Dot $chart $orange)) (0, 1) (0, 0.5)
                Assert-Point (Get-Shape $chart stroke $ink)[1, 2] (1, 1, 1, 0) (0.5, 2, 2, 2)
            }
        }
        @{ Kind = 'MergeTree'; Name = 'MPP states as wide as their populations, and the level at which they merge'
            Data = { New-MarkovModel -TransitionMatrix (0.925, 0.075), (0.225, 0.775) | Invoke-Mpp }
            Check = {
                Assert-Point (Get-Shape $chart stroke $orange) (0.875, 0.875, 0.875, 0.375) (0, 0.78, 0.78, 0.78)
                Assert-Close (Get-Shape $chart fill $blue).Right 0.75 $drawn
            }
        }
        @{ Kind = 'Network'; Name = 'areas by population, and arrows by the rates p / τ'; Data = { $pair }
            Check = {
                $nodes = $chart.Marks.Where({ $_.fill -eq $neutral })
                Assert-Close ([Math]::Pow($nodes[1].rx / $nodes[0].rx, 2)) 0.5 $drawn
                Assert-Close (Get-ArrowWidth $chart) (1, 0.5) $drawn
                (Get-Tag $chart).Text | Should -Be 0, '67%', 1, '33%', '0.1', '0.05'

                # The wider arrow, which is drawn last, leaves state 1.
                $tail = [double] ($chart.Marks.Where({ $_.stroke -and $_.d -match 'Q' })[-1].d -split '[M ]')[1]
                [Math]::Abs($tail - $nodes[1].cx) | Should -BeLessThan ([Math]::Abs($tail - $nodes[0].cx))
            }
        }
        @{ Kind = 'Overlap'; Name = 'ensembles with the same bias, in proportion to their frames'
            Data = {
                New-Trajectory -Frame (@(0) * 16) |
                    New-Ensemble -Center 1, -1 -ForceConstant 1 -KT 1 -Index (@(0) * 12 + @(1) * 4) | Invoke-Mbar
            }
            Check = {
                (Get-Tag $chart).ForEach({ "$($_.YLabel)$($_.XLabel) $($_.Text)" }) |
                    Should -Be '00 0.75', '01 0.25', '10 0.75', '11 0.25'
            }
        }
        @{ Kind = 'Pathway'; Name = 'two routes in the ratio 3 to 1'; Data = { $routes }
            Check = {
                (Get-Shape $chart fill $blue).YLabel | Should -Be '0 → 1 → 3', '0 → 2 → 3'
                Assert-Close (Get-Shape $chart fill $blue).Right.ForEach({ $_ / 100 }) (0.75, 0.25) $drawn
            }
        }
        @{ Kind = 'Population'; Name = 'the stationary distribution'; Data = { $chain }
            Check = { Assert-Close (Get-Shape $chart fill $blue).Top (0.4, 0.4, 0.2) $drawn }
        }
        @{ Kind = 'Population'; Name = 'the sums over sets'; Data = { $wells }
            Check = { Assert-Close ($blue, $orange).ForEach({ (Get-Shape $chart fill $_).Top }) (0.8, 0.2) $drawn }
        }
        @{ Kind = 'Score'; Name = 'held-out and training scores over the size'
            Data = {
                (2, 1.5), (4, 1.8), (6, 1.7) | ForEach-Object {
                    [EmmaPS.CrossValidatedScore]::new(0, 'c', $_[0], $_[1], 0.1, $_[1] + 0.2, 2, 5, 1, 1, 'ps')
                }
            }
            Check = {
                Assert-Point (Get-Dot $chart $blue) (2, 4, 6) (1.5, 1.8, 1.7)
                Assert-Point (Get-Dot $chart $orange) (2, 4, 6) (1.7, 2, 1.9)
                Assert-Close (Get-Shape $chart stroke $blue)[0].Y (1.4, 1.6) $drawn
            }
        }
        @{ Kind = 'Set'; Name = 'each set over its own frames'; Option = @{ BinCount = 2 }
            Data = {
                $frames = (@(, (0, 0)) * 30 + @(, (2, 4)) * 10) * 2
                New-Trajectory -Frame $frames | Invoke-KMeans -ClusterCount 2 -Seed 1 | New-MarkovModel -Lag 1 |
                    Invoke-Pcca -SetCount 2
            }
            Check = {
                Get-ColorAt $chart 0.6 1.1 | Should -Be $blue
                Get-ColorAt $chart 1.6 3.1 | Should -Be $orange
                Get-ColorAt $chart 0.6 3.1 | Should -BeNullOrEmpty
            }
        }
        @{ Kind = 'Signature'; Name = 'each effect as a bar in the colour of its set'
            Data = {
                [EmmaPS.SetSignature]::new(0, 'a', 1, 0, 2, '', 0)
                [EmmaPS.SetSignature]::new(1, 'b', 0, 1, -1.5, '', 0)
            }
            Check = {
                Assert-Close (Get-Shape $chart fill $blue).Right 2 $drawn
                Assert-Close (Get-Shape $chart fill $orange).Left -1.5 $drawn
            }
        }
        @{ Kind = 'WaitingTime'; Name = 'the probability 1 - 0.9^k'; Logarithmic = 'X'
            Data = { $pair | Get-WaitingTime -From 0 -To 1 -Step 1, 2, 10 }
            Check = {
                $curve = Get-Shape $chart stroke $blue
                Assert-Close $curve.X (2, 4, 20) (20 * $drawn)
                Assert-Close $curve.Y 0.1, 0.19, (1 - [Math]::Pow(0.9, 10)) $drawn
            }
        }
        @{ Kind = 'Spectrum'; Name = 'in ms what the row gives in ps'; Logarithmic = 'Y'
            Data = { New-MarkovModel -TransitionMatrix $chain.ToArray() -Lag 2e9ps }
            Check = {
                $svg.OuterXml | Should -Match 'Implied timescale \(ms\)'
                Assert-Point (Get-Dot $chart $blue) (2, 3) $roots.ForEach({ -2 / [Math]::Log($_) })
            }
        }
        @{ Kind = 'Structure'; Name = 'a whole, flat molecule at the size of the scale bar'
            Data = { Get-BentMolecule }
            Check = {
                $across = @{ $true = @(); $false = @() }
                $sticksAndBar = $chart.Marks.Where({ $_.'stroke-linecap' -eq 'round' -or $_.stroke -eq $ink })
                $lengths = foreach ($path in $sticksAndBar) {
                    foreach ($line in $path.d -split 'M' -ne '') {
                        $x1, $y1, $x2, $y2 = [double[]] ($line -split '[L ]')
                        [Math]::Sqrt([Math]::Pow($x2 - $x1, 2) + [Math]::Pow($y2 - $y1, 2))
                        $across[$path.stroke -eq $ink] += $x1, $x2
                    }
                }
                $bar = (Get-Tag $chart).Text -match ' nm$' -replace ' nm'
                $nmPerPoint = [double] $bar[0] / [Math]::Abs($across[$true][1] - $across[$true][0])
                $span = $across[$false] | Measure-Object -Minimum -Maximum

                # Two bonds of 0.15 nm, each drawn in halves, with 0.24 nm between their ends.
                Assert-Close $lengths[0..3].ForEach({ $_ * $nmPerPoint }) (@(0.075) * 4) $drawn
                Assert-Close (($span.Maximum - $span.Minimum) * $nmPerPoint) 0.24 $drawn
            }
        }
        @{ Kind = 'Spectrum'; Name = '-τ / ln λ'; Data = { $chain }; Logarithmic = 'Y'
            Check = { Assert-Point (Get-Dot $chart $blue) (2, 3) $roots.ForEach({ -2 / [Math]::Log($_) }) }
        }
        @{ Kind = 'Timescale'; Name = 'one curve per process'; Logarithmic = 'Y'
            Data = {
                (1, 2, 6), (1, 3, 2), (4, 2, 9), (4, 3, 5) | ForEach-Object {
                    [EmmaPS.ImpliedTimescale]::new($_[0], 2 * $_[0], $_[1], 0.5, 0, $_[2], $null, $null, 'ps')
                }
            }
            Check = {
                Assert-Point (Get-Shape $chart stroke $blue) (2, 8) (6, 9)
                Assert-Point (Get-Shape $chart stroke $orange) (2, 8) (2, 5)
            }
        }
        @{ Kind = 'Timescale'; Name = 'the windows of a memory model whose eigenvalue is 0.9 exp(-t / 20)'
            Data = {
                $leaving = (1..4).ForEach({ (1 - 0.9 * [Math]::Exp(-$_ / 20)) / 2 })
                New-MemoryModel -TransitionMatrix $leaving.ForEach({ , @(((1 - $_), $_), ($_, (1 - $_))) }) -Window 2, 4
            }
            Check = {
                Assert-Point (Get-Shape $chart stroke $blue) (2, 4) (20, 20)
                Assert-Point (Get-Shape $chart stroke $ink) (2, 3, 4) (20, 20, 20)
            }
        }
        @{ Kind = 'TimeSeries'; Name = 'each frame at its time'
            Data = { New-Trajectory -Frame (0.5, 2, 1).ForEach({ , @($_) }) -TimeStep 2ps }
            Check = { Assert-Point (Get-Shape $chart stroke $blue) (0, 2, 4) (0.5, 2, 1) }
        }
        @{ Kind = 'TimeSeries'; Name = 'each visit of a state'; Data = { New-DiscreteTrajectory -State 3, 3, 7, 3 }
            Check = {
                $visits = Get-Shape $chart fill $blue
                $visits.YLabel | Should -Be 3, 3, 7
                Assert-Close ($visits.Left + $visits.Right) (0, 3, 2, 2, 4, 3) $drawn
            }
        }
        @{ Kind = 'Variance'; Name = 'the variances 4 and 1 as shares'
            Data = { New-Trajectory -Frame (2, 1), (2, -1), (-2, 1), (-2, -1) | Invoke-Pca -Dimension 2 }
            Check = {
                Assert-Close (Get-Shape $chart fill $blue).Top (0.8, 0.2) $drawn
                Assert-Point (Get-Shape $chart stroke $orange) (1, 2) (0.8, 1)
            }
        }
    )
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/SvgChart.ps1"

    $blue = '#0072B2'
    $orange = '#E69F00'
    $ink = '#222'
    $neutral = '#9DB4C6'

    # Corners are rounded to a tenth of a point, and an axis here has at least 70 points per unit.
    $drawn = 1e-3

    function Assert-Point([object[]] $Point, [double[]] $X, [double[]] $Y) {
        Assert-Close $Point.X $X $drawn
        Assert-Close $Point.Y $Y $drawn
    }

    # Three atoms in a box of 2 nm. The trajectory has them split across the box, bent in set 0 and straight in set 1.
    function Get-BentMolecule {
        function Format-Frame([double[][]] $Atoms) {
            'bent'; 3
            foreach ($i in 0..2) {
                $fields = @("C$i", ($i + 1)) + $Atoms[$i]
                $layout = '    1MOL  {0,5}{1,5}{2,8:F3}{3,8:F3}{4,8:F3}'
                [string]::Format([cultureinfo]::InvariantCulture, $layout, $fields)
            }
            '2 2 2'
        }
        Set-Content "$TestDrive/whole.gro" (Format-Frame (1, 0.88, 1), (1, 1, 1.09), (1, 1.12, 1))
        $bent = Format-Frame (1, 1.88, 1), (1, 0, 1.09), (1, 0.12, 1)
        $straight = Format-Frame (1, 1.85, 1), (1, 0, 1), (1, 0.15, 1)
        Set-Content "$TestDrive/split.gro" (($bent + $bent + $straight + $straight) * 2)
        Import-Trajectory "$TestDrive/split.gro" -Topology "$TestDrive/whole.gro" | Get-Feature -Distance all |
            Invoke-RegularSpaceClustering -MinimumDistance 0.01 | New-MarkovModel | New-MetastableSet -Set @(0), @(1)
    }

    # Widest first, as shares of the widest.
    function Get-ArrowWidth($Chart) {
        $shafts = $Chart.Marks.Where({ $_.stroke -and $_.d -match 'Q' })
        $widths = [double[]] $shafts.'stroke-width' | Sort-Object -Descending
        $widths.ForEach({ $_ / $widths[0] })
    }

    # π = (2/3, 1/3) and λ = 0.7.
    $pair = New-MarkovModel -TransitionMatrix (0.9, 0.1), (0.2, 0.8) -Lag 2ns

    # π = (0.4, 0.4, 0.2). The trace and the determinant give λ² - 1.5 λ + 0.55 = 0.
    $chain = New-MarkovModel -TransitionMatrix (0.9, 0.1, 0), (0.1, 0.8, 0.1), (0, 0.2, 0.8) -Lag 2ns
    $roots = (1, -1).ForEach({ (1.5 + $_ * [Math]::Sqrt(0.05)) / 2 })

    # π = (0.4, 0.4, 0.2), with a barrier before the last state.
    $wells = New-MarkovModel -TransitionMatrix (0.6, 0.4, 0), (0.4, 0.59, 0.01), (0, 0.02, 0.98) |
        Invoke-Pcca -SetCount 2

    # State 0 leaves for state 1 three times as often as for state 2. Both have the committor 1/2.
    $diamond = (0.6, 0.3, 0.1, 0), (0.2, 0.6, 0, 0.2), (0.2, 0, 0.6, 0.2), (0, 0.3, 0.1, 0.6)
    $routes = New-MarkovModel -TransitionMatrix $diamond | Get-ReactiveFlux -From 0 -To 3
}

Describe 'The values in a figure' {
    It '<Kind> shows <Name>' -ForEach $cases {
        $option = $_.Option ?? @{}
        $WarningPreference = 'SilentlyContinue'
        & $Data | Export-Plot "$TestDrive/figure.svg" -Kind $Kind @option
        $svg = [xml] [IO.File]::ReadAllText("$TestDrive/figure.svg")
        Set-Variable chart (Read-Chart $svg -Logarithmic $_.Logarithmic)
        & $Check
    }

    It 'are checked for every kind' -ForEach @{ Checked = $cases.Kind } {
        [Enum]::GetNames([EmmaPS.PlotKind]).Where({ $_ -notin $Checked }) | Should -BeNullOrEmpty
    }
}

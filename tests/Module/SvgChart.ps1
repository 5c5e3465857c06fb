# Reads values off an SVG figure as a person would: from the places of its marks and the labels of its axes.

function ConvertFrom-TickLabel([string] $Label) {
    $text = $Label.Replace('−', '-')
    if ($text -match '^(-?)(\d*)π(/2)?$') {
        $multiple = [double] ($Matches[1] + ($Matches[2] ? $Matches[2] : '1'))
        return $multiple * [Math]::PI / ($Matches[3] ? 2 : 1)
    }
    $text -as [double]
}

# The value at a place, from the first and the last tick. NaN on an axis of names.
function Get-AxisValue([object[]] $Tick, [double] $Place, [bool] $IsLogarithmic) {
    if ($Tick.Count -lt 2 -or $null -eq $Tick[0].Value) { return [double]::NaN }
    $first = $Tick[0]
    $last = $Tick[-1]
    $share = ($Place - $first.Place) / ($last.Place - $first.Place)
    if ($IsLogarithmic) { return $first.Value * [Math]::Pow($last.Value / $first.Value, $share) }
    $first.Value + $share * ($last.Value - $first.Value)
}

function Get-NearestLabel([object[]] $Tick, [double] $Place) {
    ($Tick | Sort-Object { [Math]::Abs($_.Place - $Place) } -Top 1).Label
}

function Get-PlacedText([object[]] $Element) {
    foreach ($text in $Element) {
        if ($text.LocalName -eq 'text' -and $text.transform -match '^translate\((\S+) (\S+)\)') {
            [pscustomobject] @{ Label = $text.InnerText; Across = [double] $Matches[1]; Down = [double] $Matches[2] }
        }
    }
}

function ConvertTo-Tick([object[]] $Text, [string] $Coordinate) {
    foreach ($one in $Text) {
        [pscustomobject] @{ Label = $one.Label; Place = $one.$Coordinate; Value = ConvertFrom-TickLabel $one.Label }
    }
}

# One chart of a figure. -Logarithmic names the axes that are: X, Y or Color.
function Read-Chart([xml] $Svg, [int] $Index = 0, [string[]] $Logarithmic) {
    $clip = @($Svg.svg.clipPath)[$Index]
    $left = [double] $clip.rect.x
    $right = $left + $clip.rect.width
    $top = [double] $clip.rect.y
    $bottom = $top + $clip.rect.height
    $texts = Get-PlacedText @($Svg.svg.ChildNodes)

    # Tick labels stand 7 points left of the frame, and 13 below that of the lowest chart in a stack.
    $beside = $texts.Where({ $_.Down -gt $top - 1 -and $_.Down -lt $bottom + 1 })
    $below = $texts.Where({ $_.Down -gt $bottom + 12 -and $_.Across -gt $left - 1 -and $_.Across -lt $right + 1 })
    [pscustomobject] @{
        Marks       = @($Svg.svg.g).Where({ $_.'clip-path' -eq "url(#$($clip.id))" }).ForEach({ $_.ChildNodes })
        XTicks      = ConvertTo-Tick $below.Where({ $_.Down -eq $below[0].Down }) Across
        YTicks      = ConvertTo-Tick $beside.Where({ [Math]::Abs($_.Across - $left + 7) -lt 0.5 }) Down
        ColorTicks  = ConvertTo-Tick $beside.Where({ $_.Across -gt $right }) Down
        ColorSteps  = @($Svg.svg.rect).Where({ $_.width -eq '11' -and $_.fill -ne 'none' })
        Logarithmic = $Logarithmic
    }
}

function ConvertTo-ChartPoint($Chart, [double] $Across, [double] $Down) {
    [pscustomobject] @{
        X      = Get-AxisValue $Chart.XTicks $Across ('X' -in $Chart.Logarithmic)
        Y      = Get-AxisValue $Chart.YTicks $Down ('Y' -in $Chart.Logarithmic)
        XLabel = Get-NearestLabel $Chart.XTicks $Across
        YLabel = Get-NearestLabel $Chart.YTicks $Down
    }
}

# The markers of one colour, filled or open.
function Get-Dot($Chart, [string] $Color) {
    $dots = $Chart.Marks.Where({ $_.LocalName -eq 'ellipse' -and $Color -in $_.fill, $_.stroke })
    $dots | ForEach-Object { ConvertTo-ChartPoint $Chart $_.cx $_.cy }
}

# The texts inside the chart.
function Get-Tag($Chart) {
    foreach ($text in Get-PlacedText @($Chart.Marks)) {
        ConvertTo-ChartPoint $Chart $text.Across $text.Down | Add-Member Text $text.Label -PassThru
    }
}

# Each line (-Paint stroke) or filled shape (-Paint fill) of one colour, with its corners, extent and middle.
function Get-Shape($Chart, [string] $Paint, [string] $Color) {
    $paths = $Chart.Marks.Where({ $_.LocalName -eq 'path' -and $_.$Paint -eq $Color })
    foreach ($outline in $paths.ForEach({ $_.d -split 'M' }) -ne '') {
        $corners = [regex]::Matches($outline, '(-?[\d.]+) (-?[\d.]+)')
        $across = [double[]] $corners.ForEach({ $_.Groups[1].Value })
        $down = [double[]] $corners.ForEach({ $_.Groups[2].Value })
        $points = (0..($corners.Count - 1)).ForEach({ ConvertTo-ChartPoint $Chart $across[$_] $down[$_] })
        $x = $points.X | Measure-Object -Minimum -Maximum
        $y = $points.Y | Measure-Object -Minimum -Maximum
        $meanAcross = ($across | Measure-Object -Average).Average
        $meanDown = ($down | Measure-Object -Average).Average
        $middle = ConvertTo-ChartPoint $Chart $meanAcross $meanDown
        [pscustomobject] @{
            X = $points.X; Y = $points.Y; XLabel = $middle.XLabel; YLabel = $middle.YLabel
            Left = $x.Minimum; Right = $x.Maximum; Bottom = $y.Minimum; Top = $y.Maximum
        }
    }
}

# The colour of the uppermost filled shape at a point, by counting the edges that a ray from it crosses.
function Get-ColorAt($Chart, [double] $X, [double] $Y) {
    $colors = @($Chart.Marks.Where({ $_.LocalName -eq 'path' -and $_.fill -ne 'none' }).fill | Select-Object -Unique)
    [array]::Reverse($colors)
    foreach ($color in $colors) {
        $crossings = 0
        foreach ($shape in Get-Shape $Chart fill $color) {
            for ($i = 0; $i -lt $shape.X.Count; $i++) {
                if (($shape.Y[$i] -gt $Y) -eq ($shape.Y[$i - 1] -gt $Y)) { continue }
                $share = ($Y - $shape.Y[$i]) / ($shape.Y[$i - 1] - $shape.Y[$i])
                if ($shape.X[$i] + $share * ($shape.X[$i - 1] - $shape.X[$i]) -gt $X) { $crossings++ }
            }
        }
        if ($crossings % 2) { return $color }
    }
}

# The colour at a point is that step of the colour bar which holds the expected value.
function Assert-ColorValue($Chart, [double] $X, [double] $Y, [double] $Expected) {
    $steps = $Chart.ColorSteps
    $step = [array]::IndexOf(@($steps.fill), (Get-ColorAt $Chart $X $Y))
    $step | Should -BeGreaterOrEqual 0
    $start = [double] $steps[$step].y + $steps[$step].height
    $end = $start - $steps[0].height / $steps.Count

    # A tenth of a point is the precision of the drawing.
    $isLogarithmic = 'Color' -in $Chart.Logarithmic
    $Expected | Should -BeGreaterOrEqual (Get-AxisValue $Chart.ColorTicks ($start + 0.1) $isLogarithmic)
    $Expected | Should -BeLessOrEqual (Get-AxisValue $Chart.ColorTicks ($end - 0.1) $isLogarithmic)
}

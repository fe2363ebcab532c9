# Charts by OxyPlot. The module keeps its libraries to itself, so this loads a copy of its own from the module's folder.
Add-Type -LiteralPath (Join-Path (Get-Command New-Pvm).Module.ModuleBase 'lib' 'OxyPlot.dll')

# Okabe-Ito colours, and a marker each so that colour is never needed.
$styles = @{
    Optimized = @{ Colour = [OxyPlot.OxyColor]::Parse('#0072B2'); Marker = 'Circle' }
    Efficient = @{ Colour = [OxyPlot.OxyColor]::Parse('#D55E00'); Marker = 'Square' }
    Direct    = @{ Colour = [OxyPlot.OxyColor]::Parse('#009E73'); Marker = 'Triangle' }
    Global    = @{ Colour = [OxyPlot.OxyColor]::Parse('#808080'); Marker = 'Diamond' }
    Theory    = @{ Colour = [OxyPlot.OxyColors]::Black; Marker = 'None' }
}

# Each axis is a table of OxyPlot's axis properties, with Log = $true for a logarithmic one.
function New-Chart([string] $Title, [hashtable] $X, [hashtable] $Y) {
    # A white ground keeps it readable on a dark page.
    $chart = [OxyPlot.PlotModel]@{
        Title = $Title; TitleFontSize = 20; DefaultFont = 'Arial, Helvetica, sans-serif'; DefaultFontSize = 17; Background = [OxyPlot.OxyColors]::White
        PlotAreaBorderColor = [OxyPlot.OxyColors]::Gray; Padding = [OxyPlot.OxyThickness]::new(20, 10, 22, 6); IsLegendVisible = $true
    }
    $chart.Legends.Add([OxyPlot.Legends.Legend]@{ LegendPlacement = 'Outside'; LegendPosition = 'BottomCenter'; LegendOrientation = 'Horizontal'; LegendSymbolLength = 24; LegendItemSpacing = 16 })
    foreach ($side in (@{ Position = 'Bottom' } + $X), (@{ Position = 'Left'; IntervalLength = 40 } + $Y)) {
        $axis = $side.Log ? [OxyPlot.Axes.LogarithmicAxis]@{ LabelFormatter = { param($value) Format-Count $value } } : [OxyPlot.Axes.LinearAxis]::new()
        $axis.MinorTickSize, $axis.MinimumPadding, $axis.MaximumPadding, $axis.AxisTitleDistance = 0, 0.03, 0.03, 8
        $axis.MajorGridlineStyle, $axis.MajorGridlineColor = 'Solid', [OxyPlot.OxyColor]::Parse('#E8E8E8')
        foreach ($property in $side.Keys -ne 'Log') { $axis.$property = $side[$property] }
        $chart.Axes.Add($axis)
    }
    $chart
}

function Format-Count([double] $Value) { $Value.ToString($Value -ge 1e5 -or $Value -lt 1e-3 ? '0.#e0' : '#,0.###') }

# X and Y name properties of the rows. Spread names one for a band of that size on either side.
function Add-Line([object] $Chart, [string] $Style, [object[]] $Row, [string] $X, [string] $Y, [string] $Spread, [hashtable] $Property = @{}) {
    $colour = $styles[$Style].Colour
    if ($Spread) {
        $band = [OxyPlot.Series.AreaSeries]@{ Fill = [OxyPlot.OxyColor]::FromAColor(50, $colour); StrokeThickness = 0 }
        foreach ($item in $Row) {
            $band.Points.Add([OxyPlot.DataPoint]::new($item.$X, $item.$Y - $item.$Spread))
            $band.Points2.Add([OxyPlot.DataPoint]::new($item.$X, $item.$Y + $item.$Spread))
        }
        $Chart.Series.Insert(0, $band)
    }

    $line = [OxyPlot.Series.LineSeries]@{ Title = $Style; Color = $colour; MarkerFill = $colour; MarkerType = $styles[$Style].Marker; MarkerSize = 3.5; StrokeThickness = 1.6 }
    foreach ($name in $Property.Keys) { $line.$name = $Property[$name] }
    foreach ($item in $Row) { $line.Points.Add([OxyPlot.DataPoint]::new($item.$X, $item.$Y)) }
    $Chart.Series.Add($line)
}

# One line for each protocol among the rows.
function Add-ProtocolLine([object] $Chart, [object[]] $Row, [string] $X, [string] $Y, [string] $Spread) {
    foreach ($group in $Row | Group-Object Protocol) { Add-Line $Chart $group.Name $group.Group $X $Y $Spread }
}

# Counts one property of each protocol's rows in bins of a width, or with -Log of a width in decades.
function Add-Histogram([object] $Chart, [object[]] $Row, [string] $Value, [double] $Width, [switch] $Log) {
    foreach ($group in $Row | Group-Object Protocol) {
        $counts = @{}
        foreach ($number in $group.Group.$Value) { $counts[[int][Math]::Floor(($Log ? [Math]::Log10($number) : $number) / $Width)]++ }
        $range = $counts.Keys | Measure-Object -Minimum -Maximum
        $corners = foreach ($bin in [int]$range.Minimum..([int]$range.Maximum + 1)) {
            $edge = $Log ? [Math]::Pow(10, $bin * $Width) : $bin * $Width
            @{ X = $edge; Y = $counts[$bin - 1] ?? 0 }, @{ X = $edge; Y = $counts[$bin] ?? 0 }
        }
        $dashes = @{ Efficient = 'Solid'; Optimized = 'Dash'; Direct = 'LongDashDot' }[$group.Name]
        Add-Line $Chart $group.Name $corners X Y -Property @{ MarkerType = 'None'; LineStyle = $dashes; StrokeThickness = 2 }
    }
}

function Save-Chart([string] $Name, [object] $Chart, [int] $Height = 380) {
    $file = Join-Path $folder "$Name.svg"
    [xml] $svg = [OxyPlot.SvgExporter]::ExportToString($Chart, 640, $Height, $false)

    # OxyPlot measures text as if its size were in points, and writes the same number as pixels.
    foreach ($text in $svg.GetElementsByTagName('text')) { $text.SetAttribute('font-size', 0.75 * $text.GetAttribute('font-size')) }

    # With a view box, a narrow page scales the chart and does not crop it.
    $svg.svg.SetAttribute('viewBox', "0 0 640 $Height")
    $svg.svg.SetAttribute('width', '640')
    $svg.svg.SetAttribute('height', "$Height")
    Set-Content -LiteralPath $file $svg.svg.OuterXml
    Get-Item -LiteralPath $file
}

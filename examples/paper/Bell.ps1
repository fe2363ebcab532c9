# The Bell measurement, with depolarizing noise on its CX gate.

function Invoke-BellSweep {
    $steps, $runs = $Quick ? (2, 4) : (10, 10)
    $rows = foreach ($step in 0..$steps) {
        $device = New-Pvm Bell | New-SimulatedDevice -GateError ($step / $steps)
        foreach ($protocol in 'Efficient', 'Optimized') {
            [pscustomobject]([ordered]@{ Protocol = $protocol; Depolarizing = $step / $steps } + (Measure-Spread (Get-Estimate $device $protocol $runs) $device.ExactFidelity))
        }
    }
    Save-Table bell-sweep $rows

    $chart = New-Chart "Bell: mean and standard deviation of $runs runs" @{ Title = 'Depolarizing strength' } @{ Title = 'Fidelity'; MajorStep = 0.2 }
    Add-ProtocolLine $chart $rows Depolarizing Mean Deviation
    foreach ($sign in -1, 1) {
        $limit = $rows[0, -1].ForEach({ @{ X = $_.Depolarizing; Y = $_.Exact + $sign * 2 * $paperAccuracy.Epsilon } })
        Add-Line $chart Theory $limit X Y -Property @{ Title = 'True fidelity ± 2ε'; RenderInLegend = $sign -gt 0; LineStyle = 'Dash'; StrokeThickness = 1 }
    }
    Save-Chart bell-sweep $chart
}

function Invoke-BellHistogram {
    $runs = $Quick ? 40 : 1000
    $device = New-Pvm Bell | New-SimulatedDevice -GateError 0.1
    $estimates = 'Efficient', 'Optimized' | ForEach-Object { Get-Estimate $device $_ $runs }
    Save-Table bell-histogram ($estimates | Select-Object Protocol, Seed, RawFidelity, Lower, Upper, Shots)
    $summary = $estimates | Group-Object Protocol | ForEach-Object { [pscustomobject]([ordered]@{ Protocol = $_.Name } + (Measure-Spread $_.Group $device.ExactFidelity)) }
    Save-Table bell-histogram-summary $summary

    $chart = New-Chart "Bell at depolarizing 0.1: $(Format-Count $runs) runs of each protocol" @{ Title = 'Estimate' } @{ Title = 'Runs'; Minimum = 0 }
    Add-Histogram $chart $estimates RawFidelity 0.005
    foreach ($series in $chart.Series) { $series.Title += ", $(Format-Count $summary.Where({ $_.Protocol -eq $series.Title }).MedianShots) shots" }
    foreach ($mark in @{ Sign = -1; Text = 'F − 2ε' }, @{ Sign = 1; Text = 'F + 2ε' }) {
        $place = $device.ExactFidelity + $mark.Sign * 2 * $paperAccuracy.Epsilon
        $chart.Annotations.Add([OxyPlot.Annotations.LineAnnotation]@{ Type = 'Vertical'; X = $place; Text = $mark.Text; Color = $styles.Theory.Colour; LineStyle = 'Dash'; TextMargin = 10; TextPadding = 4 })
    }
    $chart.Axes[0].Minimum, $chart.Axes[0].Maximum = 0.8, 1.05
    Save-Chart bell-histogram $chart
}

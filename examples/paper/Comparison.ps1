# What the protocols cost, side by side.

function Invoke-CostByQubits {
    foreach ($family in @{ Name = 'Ghz'; Most = 10; Title = 'GHZ basis' }, @{ Name = 'Random'; Most = 7; Title = 'Random basis' }) {
        $rows = foreach ($qubits in 2..($Quick ? 3 : $family.Most)) {
            $target = $family.Name -eq 'Ghz' ? (New-Pvm Ghz -Qubits $qubits) : (New-Pvm Random -Qubits $qubits -Seed $Seed)
            $target | Get-FidelityCost @paperAccuracy | Select-Object Protocol, @{ Name = 'Qubits'; Expression = { $qubits } }, ExpectedShots, SupportBound
        }
        $name = "cost-$($family.Name.ToLowerInvariant())"
        Save-Table $name $rows

        $chart = New-Chart "$($family.Title): expected shots for ±0.1 at 90%" @{ Title = 'Qubits'; MajorStep = 1; MinorStep = 1 } @{ Title = 'Shots'; Log = $true }
        Add-ProtocolLine $chart $rows Qubits ExpectedShots
        Save-Chart $name $chart
    }
}

# At the module's default accuracy: the median of real runs for Optimized, and the exact mean for the paper's protocols.
function Invoke-Shots {
    $runs = $Quick ? 3 : 101
    $accuracy = @{ Precision = 0.01; Confidence = 0.95 }
    $targets = @(
        New-Pvm Bell
        New-Pvm Ghz -Qubits 3 -Label 'GHZ, 3 qubits'
        New-Pvm Ejm -Theta 0 -Label 'EJM, θ = 0'
        New-Pvm Ejm -Theta pi/3 -Label 'EJM, θ = π/3'
        New-Pvm Ejm -Theta 1.5 -Label 'EJM, θ = 1.5'
        New-Pvm Random -Qubits 3 -Seed $Seed -Label 'Random, 3 qubits'
    )
    $rows = foreach ($target in $targets) {
        $estimates = Get-Estimate ($target | New-SimulatedDevice -Depolarizing 0.1) Optimized $runs $accuracy
        [pscustomobject]@{ Target = $target.Name; Protocol = 'Optimized'; Shots = Get-Median $estimates.Shots }
        $target | Get-FidelityCost -Protocol Efficient, Direct, Global @accuracy | Select-Object Target, Protocol, @{ Name = 'Shots'; Expression = 'ExpectedShots' }
    }
    Save-Table shots $rows

    $names = @{
        Minimum = -0.55; Maximum = $targets.Count - 0.45; StartPosition = 1; EndPosition = 0; MajorStep = 1; MinorStep = 1; MajorGridlineStyle = 'None'; TickStyle = 'None'
        LabelFormatter = { param($place) $targets[[int]$place].Name }
    }
    $chart = New-Chart 'Shots for ±0.01 at 95% confidence, from product inputs' @{ Title = 'Shots (log scale)'; Log = $true; Minimum = 1e3; Maximum = 2e13 } $names
    $chart.Subtitle, $chart.SubtitleFontSize = "Optimized: median of $runs runs at depolarizing 0.1. The paper's protocols: exact mean.", 16
    $chart.IsLegendVisible = $false
    $protocols = 'Optimized', 'Efficient', 'Direct'
    foreach ($row in $rows.Where({ $_.Protocol -in $protocols })) {
        $place = $targets.Name.IndexOf($row.Target) + 0.27 * ($protocols.IndexOf($row.Protocol) - 1)
        $chart.Annotations.Add([OxyPlot.Annotations.RectangleAnnotation]@{
                MinimumX = 1e3; MaximumX = $row.Shots; MinimumY = $place - 0.12; MaximumY = $place + 0.12; Fill = $styles[$row.Protocol].Colour
            })
        $chart.Annotations.Add([OxyPlot.Annotations.TextAnnotation]@{
                Text = "$($row.Protocol) $(Format-Count $row.Shots)"; TextPosition = [OxyPlot.DataPoint]::new(1.15 * $row.Shots, $place); StrokeThickness = 0; FontSize = 16
                TextHorizontalAlignment = 'Left'; TextVerticalAlignment = 'Middle'; FontWeight = $row.Protocol -eq 'Optimized' ? 700 : 400
            })
    }
    Save-Chart shots $chart 450
}

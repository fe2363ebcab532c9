# The elegant joint measurement. The paper names no noise for it, so this takes the Bell histogram's: depolarizing 0.1.

function Invoke-EjmConvergence {
    $runs, $draws = $Quick ? (4, (125, 8000)) : (30, (125, 250, 500, 1000, 2000, 4000, 8000))
    foreach ($divisor in 4, 3, 2) {
        $target = New-Pvm Ejm -Theta "pi/$divisor"
        $device = $target | New-SimulatedDevice -Depolarizing 0.1
        $rows = foreach ($count in $draws) {
            # The draws are 1/(ε²δ), and a draw's shots depend on δ alone. So ε sets the draws and changes nothing else.
            $accuracy = @{ Epsilon = 1 / [Math]::Sqrt($count * $paperAccuracy.Delta); Delta = $paperAccuracy.Delta }
            foreach ($protocol in 'Efficient', 'Direct') {
                [pscustomobject]([ordered]@{ Protocol = $protocol; Draws = $count } + (Measure-Spread (Get-Estimate $device $protocol $runs $accuracy) $device.ExactFidelity))
            }

            # Optimized has no draws to count, so it gets fixed plans in the same range of shots.
            $plan = New-FidelityPlan $target -Shots (10 * $count) -Seed $random.Next()
            $estimates = 1..$runs | ForEach-Object { Invoke-FidelityPlan $plan $device -Seed $random.Next() | Measure-Fidelity -Plan $plan }
            [pscustomobject]([ordered]@{ Protocol = 'Optimized'; Draws = $null } + (Measure-Spread $estimates $device.ExactFidelity))
        }
        Save-Table "ejm-convergence-pi$divisor" $rows

        $chart = New-Chart "EJM at θ = π/${divisor}: mean and standard deviation of $runs runs" @{ Title = 'Draws'; Log = $true } @{ Title = 'Estimate' }
        Add-ProtocolLine $chart $rows.Where({ $_.Draws }) Draws Mean Deviation
        Add-Line $chart Theory $rows.Where({ $_.Draws })[0, -1] Draws Exact -Property @{ Title = 'True fidelity'; LineStyle = 'Dash'; StrokeThickness = 1 }
        Save-Chart "ejm-convergence-pi$divisor" $chart

        $chart = New-Chart "EJM at θ = π/${divisor}: error against shots" @{ Title = 'Median shots'; Log = $true } @{ Title = 'Root mean square error'; Log = $true; Minimum = 1e-3; Maximum = 0.1 }
        Add-ProtocolLine $chart $rows MedianShots RmsError
        Save-Chart "ejm-error-pi$divisor" $chart
    }
}

# One plan of each of the paper's protocols, and one run of Optimized, at each of many uniform angles.
function Invoke-EjmShots {
    $angles = $Quick ? 10 : 1000
    $rows = foreach ($angle in 1..$angles) {
        $theta = $random.NextDouble() * [Math]::PI / 2
        $target = New-Pvm Ejm -Theta $theta
        @(
            'Efficient', 'Direct' | ForEach-Object { New-FidelityPlan $target -Protocol $_ -MaxShots ([long]::MaxValue) -Seed $random.Next() @paperAccuracy }
            Get-Estimate ($target | New-SimulatedDevice -Depolarizing 0.1) Optimized 1
        ).ForEach({ [pscustomobject]@{ Protocol = $_.Protocol; Theta = $theta; Shots = $_.Shots } })
    }
    Save-Table ejm-shots $rows
    Save-Table ejm-shots-summary ($rows | Group-Object Protocol | ForEach-Object {
            $shots = $_.Group.Shots | Measure-Object -Average -Maximum
            $below = $_.Group.Where({ $_.Shots -lt 5 * $shots.Average }).Count
            [pscustomobject]@{ Protocol = $_.Name; Mean = $shots.Average; Median = Get-Median $_.Group.Shots; Most = $shots.Maximum; ShareBelowFiveMeans = $below / $angles }
        })

    $chart = New-Chart "EJM: total shots at $(Format-Count $angles) uniform angles" @{ Title = 'Shots'; Log = $true } @{ Title = 'Angles'; Minimum = 0 }
    Add-Histogram $chart $rows Shots 0.25 -Log
    Save-Chart ejm-shots $chart
}

function Invoke-EjmBounds {
    $steps = $Quick ? 6 : 24
    $rows = foreach ($theta in (0..$steps).ForEach({ $_ / $steps * [Math]::PI / 2 }) + 1.55 | Sort-Object) {
        New-Pvm Ejm -Theta $theta | Get-FidelityCost -Protocol Efficient, Direct, Optimized @paperAccuracy |
            Select-Object Protocol, @{ Name = 'Theta'; Expression = { $theta } }, ExpectedShots, SupportBound, EntropyLowerBound, EntropyUpperBound
    }
    Save-Table ejm-bounds $rows

    $chart = New-Chart 'EJM: expected shots and the entropy bounds' @{ Title = 'θ in radians' } @{ Title = 'Shots'; Log = $true }
    Add-ProtocolLine $chart $rows Theta ExpectedShots
    foreach ($bounds in @{ Protocol = 'Direct'; Dashes = 'LongDashDot' }, @{ Protocol = 'Efficient'; Dashes = 'Dash' }) {
        foreach ($side in 'Lower', 'Upper') {
            $look = @{ Title = "$($bounds.Protocol) bounds"; RenderInLegend = $side -eq 'Lower'; LineStyle = $bounds.Dashes; MarkerType = 'None' }
            Add-Line $chart $bounds.Protocol $rows.Where({ $_.Protocol -eq $bounds.Protocol }) Theta "Entropy${side}Bound" -Property $look
        }
    }
    $chart.Legends[0].LegendFontSize = 15
    Save-Chart ejm-bounds $chart 440
}

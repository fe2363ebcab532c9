# One report of each shape that the layout must cope with.
function Export-SampleReport([string] $Folder) {
    $WarningPreference = 'SilentlyContinue'
    function Get-Run([Parameter(ValueFromPipeline)] [QFidelity.Targets.Pvm] $Target) {
        process { $Target | New-SimulatedDevice -Dephasing 0.02 -ReadoutError 0.01 | Invoke-FidelityEstimate -Precision 0.03 -Seed 1 }
    }

    $bell = New-Pvm Bell
    $plan = $bell | New-FidelityPlan -Shots 3000 -Seed 1
    $long = 'W' * 300
    $samples = [ordered]@{
        bell     = $bell | Get-Run
        eight    = New-Pvm Ghz -Qubits 3 | Get-Run
        sixteen  = New-Pvm Ghz -Qubits 4 | Get-Run
        large    = New-Pvm Ghz -Qubits 30 | Get-Run
        blocks   = (New-Pvm Ghz -Qubits 3), (New-Pvm Ghz -Qubits 3), $bell, $bell | Join-Pvm | Get-Run
        kept     = New-Pvm -Stabilizer ZZIIIIIIII, IZZIIIIIII, XXXIIIIIII -KeepsState | Get-Run
        entangled = New-Pvm Ejm | New-SimulatedDevice | Invoke-FidelityEstimate -Protocol Global -Seed 1
        budget   = $bell | New-SimulatedDevice -Misalignment 0.25 -Dephasing 0.01 | Invoke-FidelityEstimate -Complete -Seed 1
        lossy    = New-Pvm Bell -Announces Psi+, Psi- | New-SimulatedDevice -Visibility 0.9 -Loss 0.2 | Invoke-FidelityEstimate -Seed 1
        dark     = New-Pvm Bell -Announces Psi+, Psi- | New-SimulatedDevice -Loss 1 | Invoke-FidelityEstimate -MaxShots 1000 -Seed 1
        starved  = $bell | New-SimulatedDevice -Depolarizing 0.1 | Invoke-FidelityEstimate -MaxShots 5 -Seed 1
        sweep    = 0.5, 1, 1.5 | ForEach-Object { New-Pvm Ejm -Theta $_ } | Get-Run
        long     = 1, 2 | ForEach-Object { New-Pvm Bell -Label "$long$_" | New-SimulatedDevice -Label $long | Invoke-FidelityEstimate -Label $long -Seed 1 }
        nights   = foreach ($day in 1, 2, 3, 9, 10) {
            $device = $bell | New-SimulatedDevice -Depolarizing (0.01 * $day) -Label "bench $($day % 2)"
            Invoke-FidelityPlan $plan $device -Seed $day | Measure-Fidelity $plan -Time ([datetime]::new(2026, 3, $day)) -Label "night $day"
        }
    }
    foreach ($name in $samples.Keys) {
        $path = Join-Path $Folder "$name.html"
        $samples[$name] | Export-FidelityReport $path -Force
        $path
    }
}

# The paper's proposition that one exactly known draw varies no more under Efficient than under Direct.
# With c = tr(ψ_k σ) from the target's states and v = tr(V_k σ) from the device's counts, over the pairs with c ≠ 0:
#   F = Σ c v / d²,   Direct: Σ v² / d² − F²,   Efficient: Σ_σ (Σ_k c v)² / (d² Σ_k c²) − F².

# ⟨ψ|σ|ψ⟩, qubit 0 being the top bit of the index.
function Get-Expectation([Numerics.Complex[]] $State, [string] $Pauli) {
    $sum = [Numerics.Complex]::Zero
    foreach ($from in 0..($State.Count - 1)) {
        $to, $amplitude = $from, $State[$from]
        foreach ($qubit in 0..($Pauli.Length - 1)) {
            $bit = 1 -shl ($Pauli.Length - 1 - $qubit)
            if ($Pauli[$qubit] -in 'X', 'Y') { $to = $to -bxor $bit }
            if ($Pauli[$qubit] -in 'Y', 'Z' -and $from -band $bit) { $amplitude = [Numerics.Complex]::Negate($amplitude) }
            if ($Pauli[$qubit] -eq 'Y') { $amplitude *= [Numerics.Complex]::ImaginaryOne }
        }
        $sum += [Numerics.Complex]::Conjugate($State[$to]) * $amplitude
    }
    $sum.Real
}

# tr(V_k σ) by outcome k: the outcome's frequency on each eigenstate of σ, times the eigenvalue. A qubit under I was prepared along Z.
function Get-Response([object[]] $Count, [string] $Pauli) {
    $response = @{}
    foreach ($state in $Count.Where({ ($_.Preparation -replace '[+-]') -eq $Pauli.Replace('I', 'Z') }) | Group-Object Preparation) {
        $flips = (0..($Pauli.Length - 1)).Where({ $Pauli[$_] -ne 'I' -and $state.Name[2 * $_ + 1] -eq '-' }).Count
        $shots = ($state.Group.Shots | Measure-Object -Sum).Sum
        foreach ($row in $state.Group) { $response[$row.Outcome] += [Math]::Pow(-1, $flips) * $row.Shots / $shots }
    }
    $response
}

function Measure-DrawVariance([object] $Target, [object] $Device) {
    # Efficient prepares every eigenstate of every string in the support. At this ε each gets about 1e15 shots, so v is good to seven decimals.
    $plan = New-FidelityPlan $Target -Protocol Efficient -Epsilon 3e-8 -Delta 0.05 -MaxShots ([long]::MaxValue) -Seed $random.Next()
    $counts = Invoke-FidelityPlan $plan $Device -Seed $random.Next()
    $size = 1 -shl $Target.Qubits
    $outcomes = (0..($size - 1)).ForEach({ [Convert]::ToString($_, 2).PadLeft($Target.Qubits, '0') })

    $fidelity = $efficient = $direct = 0.0
    foreach ($pauli in ($Target | Get-PauliWeights).Pauli) {
        $response = Get-Response $counts $pauli
        $overlap = $norm = 0.0
        foreach ($outcome in $outcomes) {
            $c, $v = (Get-Expectation $Target.GetState($outcome) $pauli), [double]$response[$outcome]
            if ([Math]::Abs($c) -lt 1e-10) { continue }
            $overlap += $c * $v
            $norm += $c * $c
            $direct += $v * $v / ($size * $size)
        }
        $fidelity += $overlap / ($size * $size)
        $efficient += $overlap * $overlap / ($norm * $size * $size)
    }
    [ordered]@{ Fidelity = $fidelity; Efficient = $efficient - $fidelity * $fidelity; Direct = $direct - $fidelity * $fidelity }
}

function Invoke-DrawVariance {
    $noises = [ordered]@{
        'Depolarizing 0.1'       = @{ Depolarizing = 0.1 }
        'GateError 0.1'          = @{ GateError = 0.1 }
        'ReadoutError 0.01 0.03' = @{ ReadoutError = 0.01, 0.03 }
        'AmplitudeDamping 0.1'   = @{ AmplitudeDamping = 0.1 }
        'Misalignment 0.2'       = @{ Misalignment = 0.2 }
        'Mixed'                  = @{ Misalignment = 0.07; AmplitudeDamping = 0.03; Depolarizing = 0.02; GateError = 0.015; SingleQubitGateError = 0.004; ReadoutError = 0.01, 0.04 }
    }
    $rows = foreach ($target in (New-Pvm Bell), (New-Pvm Ejm -Theta pi/4 -Label 'EJM π/4')) {
        foreach ($name in $noises.Keys) {
            $noise = $noises[$name]
            [pscustomobject]([ordered]@{ Target = $target.Name; Noise = $name } + (Measure-DrawVariance $target ($target | New-SimulatedDevice @noise)))
        }
    }
    Save-Table draw-variance $rows

    $names = @{
        Minimum = -0.5; Maximum = $rows.Count - 0.5; StartPosition = 1; EndPosition = 0; MajorStep = 1; MinorStep = 1; TickStyle = 'None'
        LabelFormatter = { param($place) '{0}, {1}' -f $rows[[int]$place].Target, $rows[[int]$place].Noise.Split(' ')[0] }
    }
    $chart = New-Chart 'The variance of one exactly known draw' @{ Title = 'Variance'; Log = $true; Minimum = 1e-4; Maximum = 0.1 } $names
    foreach ($protocol in 'Efficient', 'Direct') {
        $points = (0..($rows.Count - 1)).ForEach({ @{ X = $rows[$_].$protocol; Y = $_ } })
        Add-Line $chart $protocol $points X Y -Property @{ LineStyle = 'None'; MarkerSize = 5 }
    }
    Save-Chart draw-variance $chart 420
}

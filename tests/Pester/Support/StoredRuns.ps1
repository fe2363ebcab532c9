# The commands that wrote the half-run checkpoints in tests/Stored, by sample. Each takes a device and the checkpoint.

function Get-StoredRun([string] $Name) {
    $runs = @{
        'estimate-bell'      = { Invoke-FidelityEstimate (New-Pvm Bell) $args[0] -Precision 0.02 -Checkpoint $args[1] }
        'estimate-refitted'  = { Invoke-FidelityEstimate (New-Pvm Ejm -Theta 1) $args[0] -Precision 0.015 -Checkpoint $args[1] }
        'estimate-mub'       = { Invoke-FidelityEstimate (New-Pvm Mub) $args[0] -Precision 0.2 -Checkpoint $args[1] }
        'estimate-random'    = { Invoke-FidelityEstimate (New-Pvm Random -Qubits 2 -Seed 5) $args[0] -Precision 0.1 -Checkpoint $args[1] }
        'estimate-limited'   = { Invoke-FidelityEstimate (New-Pvm Bell) $args[0] -Precision 0.1 -MaxSettings 8 -Checkpoint $args[1] }
        'estimate-corrected' = { Invoke-FidelityEstimate (New-Pvm Bell) $args[0] -Precision 0.05 -PreparationError 0.01 -Checkpoint $args[1] }
        'estimate-efficient' = { Invoke-FidelityEstimate (New-Pvm Bell) $args[0] -Precision 0.1 -Protocol Efficient -Checkpoint $args[1] }
        'assert'             = { Assert-Fidelity -Pvm (New-Pvm Bell) -Device $args[0] -AtLeast 0.88 -Checkpoint $args[1] -PassThru }
        'test'               = { Test-Fidelity -Pvm (New-Pvm Bell) -Device $args[0] -AtLeast 0.88 -Checkpoint $args[1] }
        'plan'               = {
            $plan = Import-FidelityPlan -LiteralPath "$RepositoryRoot/tests/Stored/plan-table.v1.json"
            Invoke-FidelityPlan $plan $args[0] -Checkpoint $args[1] | Measure-Fidelity $plan
        }
    }
    $runs[$Name]
}

# The Bell measurement that answered them. Mub has a third qubit, which always reads 0.
function Get-StoredAnswer([object] $Setting) {
    $padding = '0' * ($Setting.Preparation.Length / 2 - 2)
    $answer = [ordered]@{}
    foreach ($count in (Get-BellAnswer $Setting 0.1).GetEnumerator()) { $answer[$count.Key + $padding] = $count.Value }
    $answer
}

# properties.json: an invented machine of three qubits in a line, in the form of IBM's backend properties.
function Get-Entry([string] $Name, [double] $Value) { @{ name = $Name; value = $Value } }

@{
    qubits = @(foreach ($qubit in 0..2) { , @((Get-Entry prob_meas1_prep0 0.01), (Get-Entry prob_meas0_prep1 0.03)) })
    gates  = @(
        foreach ($qubit in 0..2) { @{ gate = 'sx'; qubits = @($qubit); parameters = @(Get-Entry gate_error 0.001) } }
        @{ gate = 'cx'; qubits = 0, 1; parameters = @(Get-Entry gate_error 0.006) }
        @{ gate = 'cx'; qubits = 1, 2; parameters = @(Get-Entry gate_error 0.015) }
    )
} | ConvertTo-Json -Depth 5 | Set-Content properties.json

# The module's main job, in the current folder: a simulated run, and a table of counts scored against a circuit.
$simulated = New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1 | Invoke-FidelityEstimate -Confidence 0.9999 -Seed 1
"$($simulated.Protocol) $($simulated.Lower -le 0.925 -and 0.925 -le $simulated.Upper)"

Set-Content readout.qasm 'OPENQASM 3; qubit q; bit c; h q; c = measure q;'
Set-Content readout.csv 'Preparation,Outcome,Shots', 'X+,0,950', 'X+,1,50', 'X-,0,150', 'X-,1,850'
$measured = Import-MeasurementCount readout.csv | Measure-Fidelity -Pvm (Import-Pvm readout.qasm)
"$($measured.Protocol) $([Math]::Round($measured.Fidelity, 9))"

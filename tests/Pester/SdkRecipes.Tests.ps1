# Runs the scripts of docs/sdk-recipes.md in the real Qiskit and Cirq, with the Python that QFIDELITY_PYTHON names.
# sdks/run_recipes.py holds the noisy machines. Each Fidelity below is a closed form for its machine.

BeforeDiscovery {
    # Independent misreads leave the outcome right only if no bit flips, whatever the target.
    $threeMisreads = 0.99 * 0.97 * 0.94

    # A ZZ check: a depolarized cx leaves outcome and state right with chance 1/8, and two of them with chance 1/16.
    $noisyCheck = 0.96 * 0.96 * 0.97 + 2 * 0.04 * 0.96 / 8 + 0.04 * 0.04 / 16

    $qiskit = 'Run the circuits in Qiskit'
    $qiskitTemplate = 'Build the template in Qiskit', 'Run the template in Qiskit'
    $cirq = 'Load a circuit in Cirq', 'Run the circuits in Cirq'
    $cirqTemplate = 'Load a circuit in Cirq', 'Run the template in Cirq'
    $lopsided = { Import-Pvm TestDrive:/lopsided.qasm | New-FidelityPlan -Shots 30000 -ShotsPerSetting 500 -Seed 1 }
    $check = { Import-Pvm TestDrive:/check.qasm -Ancilla 2 -KeepsState | New-FidelityPlan -Shots 24000 -Passes 1 -Seed 1 }
    $checkTable = { Import-Pvm TestDrive:/check.qasm -Ancilla 2 -KeepsState | New-FidelityPlan -Shots 400 -ShotsPerSetting 1 -Seed 1 }
    $scenarios = @(
        @{
            Name = 'Qiskit, with a circuit for each setting'; Plan = $lopsided; Export = @{ QasmVersion = 2 }
            Steps = 'aer_line', $qiskit, 'same_measurement'; Fidelity = $threeMisreads; Width = 0.04
        }
        @{
            Name = 'Qiskit, with a template'; Plan = $lopsided; Export = @{ QasmVersion = 2; Template = $true }
            Steps = @('aer_line') + $qiskitTemplate; Fidelity = $threeMisreads; Width = 0.04
        }
        @{
            Name = 'Cirq, with a circuit for each setting'; Plan = $lopsided; Export = @{ QasmVersion = 2; NoBarrier = $true; NamedRegister = $true }
            Steps = @('cirq_line') + $cirq; Fidelity = $threeMisreads; Width = 0.04
        }
        @{
            Name = 'Cirq, with a template'; Plan = $lopsided; Export = @{ Template = $true; NoBarrier = $true }
            Steps = @('cirq_line') + $cirqTemplate; Fidelity = $threeMisreads; Width = 0.04
        }
        @{
            Name = 'Qiskit, with one template for 20 qubits'; Export = @{ QasmVersion = 2; Template = $true }
            Plan = { New-Pvm Ghz -Qubits 20 | New-FidelityPlan -Precision 0.01 -ShotsPerSetting 1 -Seed 1 }
            Steps = @('aer_long_line') + $qiskitTemplate; Fidelity = [Math]::Pow(0.995, 20); Width = 0.04
        }
        @{
            Name = "Aer's own result for a check that keeps the state, run backwards"; Plan = $check
            Export = @{ QasmVersion = 2; NamedRegister = $true }; Steps = , 'aer_backwards'; Fidelity = $noisyCheck; Width = 0.04
        }
        @{
            Name = 'Qiskit, with a template of that check'; Plan = $checkTable; Export = @{ QasmVersion = 2; Template = $true }
            Steps = @('aer_check') + $qiskitTemplate; Fidelity = $noisyCheck; Width = 0.2
        }
        @{
            Name = 'Cirq, with a template of that check'; Plan = $checkTable; Export = @{ Template = $true; NoBarrier = $true }
            Steps = @('cirq_check') + $cirqTemplate; Fidelity = 0.97; Width = 0.2
        }
    )

    $ghz = { New-Pvm Ghz -Qubits 3 | New-FidelityPlan -Shots 4000 -ShotsPerSetting 100 -Seed 1 }
    $rehearsals = @(
        @{ Name = 'Aer'; Plan = $ghz; Export = @{ QasmVersion = 2 }; Steps = 'On Aer, to rehearse', $qiskit }
        @{ Name = 'Cirq'; Plan = $ghz; Export = @{ QasmVersion = 2; NoBarrier = $true }; Steps = @("On Cirq's simulator") + $cirq }
    )
}

Describe 'The recipes of the manual' -Tag OneHost -ForEach @{ Scenarios = $scenarios; Rehearsals = $rehearsals } {
    BeforeAll {
        . "$PSScriptRoot/Support/Support.ps1"

        # No two qubits, and no two outcome bits, play the same part.
        Set-Content TestDrive:/lopsided.qasm @'
OPENQASM 2.0;
include "qelib1.inc";
gate g0(t) a, b { cx a, b; ry(t) a; s b; }
qreg q[3];
creg c[3];
cx q[0], q[1];
g0(0.9) q[0], q[2];
cx q[1], q[2];
sx q[1];
measure q[2] -> c[0];
measure q[0] -> c[1];
measure q[1] -> c[2];
'@

        Set-Content TestDrive:/check.qasm 'qreg q[3]; creg c[1]; cx q[0], q[2]; cx q[1], q[2]; measure q[2] -> c[0];'

        if ($env:QFIDELITY_PYTHON) {
            $runs = foreach ($scenario in $Scenarios + $Rehearsals) {
                $folder = Join-Path $TestDrive $scenario.Name
                $export = $scenario.Export
                & $scenario.Plan | Export-FidelityPlan "$folder/run" @export
                @{ Folder = $folder; Steps = $scenario.Steps }
            }
            ConvertTo-Json $runs | Set-Content TestDrive:/runs.json
            Invoke-Native $env:QFIDELITY_PYTHON "$PSScriptRoot/sdks/run_recipes.py", "$RepositoryRoot/docs/sdk-recipes.md", "$TestDrive/runs.json"
        }

        # What the manual's import gives for a scenario's result. A warning is a failure.
        function Get-Estimate([string] $Name) {
            if (-not $env:QFIDELITY_PYTHON) {
                Skip-WithoutTool 'QFIDELITY_PYTHON names no Python with qiskit, qiskit-aer, cirq-core and ply'
            }
            $folder = Join-Path $TestDrive $Name
            Get-Content -LiteralPath "$folder/error.txt" -Raw -ErrorAction Ignore | Should -BeNullOrEmpty

            $stored = Import-FidelityPlan "$folder/run"
            $rows = Import-MeasurementCount "$folder/run/result.json" -Plan $stored -WarningAction Stop
            $estimate = $rows | Measure-Fidelity -Plan $stored -Confidence 0.999 -WarningAction Stop
            $estimate.Shots | Should -Be $stored.Shots
            $estimate
        }
    }

    It 'cover the true fidelity in <Name>' -ForEach $Scenarios {
        $estimate = Get-Estimate $Name
        $estimate.Lower | Should -BeLessThan $Fidelity
        $estimate.Upper | Should -BeGreaterThan $Fidelity
        $estimate.Upper - $estimate.Lower | Should -BeLessThan $Width
    }

    It 'find a good device when rehearsed on <Name>' -ForEach $Rehearsals {
        (Get-Estimate $Name).Fidelity | Should -BeGreaterThan 0.9
    }
}

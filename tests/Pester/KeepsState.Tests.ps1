BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    Push-Location $TestDrive
    & "$PSScriptRoot/Samples/Checks.ps1"

    # A perfect readout of qubit 0 that leaves it as found, and leaves qubit 1 alone. The answer is outcome, then final bits.
    function Get-KeptAnswer([object] $Setting, [switch] $Reversed) {
        $answer = @{}
        $random = [Random]::new($Setting.Id)
        foreach ($shot in 1..$Setting.Shots) {
            $signs = $Setting.Preparation[1, 3].ForEach({ [int]($_ -eq '-') })
            $outcome = $Setting.Preparation[0] -eq 'Z' ? $signs[0] : $random.Next(2)
            $first = $Setting.Readout[0] -eq 'Z' ? $outcome : $random.Next(2)
            $second = $Setting.Readout[1] -eq $Setting.Preparation[2] ? $signs[1] : $random.Next(2)
            $answer[$Reversed ? "$outcome $second$first" : "$outcome $first$second"]++
        }
        $answer
    }
}

AfterAll { Pop-Location }

Describe 'Targets that keep the state' {
    It 'are made by New-Pvm and Import-Pvm, and stored exactly' {
        $targets = @(
            New-Pvm -Stabilizer ZZ -KeepsState -Label check
            New-Pvm Random -Qubits 2 -Seed 1 -Output 1, 0
            Import-Pvm ./teleport.qasm -Ancilla 1, 2 -KeepsState -Output 2
            Import-Pvm ./memory.stim -RepeatBlock -KeepsState
            Import-Pvm ./memory.stim -RepeatBlock
            Join-Pvm (New-Pvm Ejm -KeepsState), (New-Pvm Computational 1 -KeepsState)
        )
        $sizes = $targets | ForEach-Object { "$($_.Qubits) $($_.OutcomeBits) $($_.OutputQubits) $($_.KeepsState)" }
        $sizes | Should -Be '2 1 2 True', '2 2 2 True', '1 2 1 True', '9 8 9 True', '9 8 0 False', '3 3 3 True'

        foreach ($target in $targets) {
            Export-Pvm ./first.json $target -Force
            Import-Pvm ./first.json | Export-Pvm ./second.json -Force
            Get-Content ./second.json -Raw | Should -BeExactly (Get-Content ./first.json -Raw)
        }
    }

    It 'refuse <Case>' -ForEach @(
        @{ Case = 'a lost output'; Id = 'InvalidTarget'; Message = '*qubit 2*-Output*'; Code = { Import-Pvm ./teleport.qasm -Ancilla 1, 2 -KeepsState } }
        @{ Case = 'random outcomes'; Id = 'InvalidTarget'; Message = '*random*-KeepsState*'; Code = { Import-Pvm ./teleport.qasm -Ancilla 1, 2 } }
        @{ Case = 'a whole memory experiment'; Id = 'InvalidTarget'; Message = '*-RepeatBlock*'; Code = { Import-Pvm ./memory.stim } }
        @{ Case = "the paper's protocols"; Id = 'InvalidTarget'; Message = '*Direct*Bell*'; Code = { New-Pvm Bell -KeepsState | New-FidelityPlan -Protocol Direct } }
        @{ Case = 'Pauli weights'; Id = 'InvalidTarget'; Message = 'Get-PauliWeights*Bell*'; Code = { New-Pvm Bell -KeepsState | Get-PauliWeights } }
        @{ Case = 'lost shots'; Id = 'InvalidTarget'; Message = '*loses shots*Bell*'; Code = { New-Pvm Bell -KeepsState | New-SimulatedDevice -Loss 0.1 | Invoke-FidelityEstimate } }
        @{ Case = 'a needless correction'; Id = 'InvalidArgument'; Message = '*-KeepsState*'; Code = { New-Pvm Bell | New-SimulatedDevice | Invoke-FidelityEstimate -FinalReadoutError 0.01 } }
    ) {
        $Code | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }

    It 'open and score as they were stored' {
        $stored = "$RepositoryRoot/tests/Stored"
        $target = Import-Pvm -LiteralPath "$stored/target-kept.v2.json"
        $target.Qubits, $target.OutputQubits, $target.OutcomeBits | Should -Be 2, 2, 3

        $plan = Import-FidelityPlan -LiteralPath "$stored/plan-kept.v2.json"
        $estimate = Import-MeasurementCount -LiteralPath "$stored/plan-kept.v2.counts.csv" | Measure-Fidelity $plan
        [Math]::Abs($estimate.RawFidelity - 0.72575364436592) | Should -BeLessThan 1e-9
    }

    It 'export circuits that read the outputs into final' {
        $setting = (Import-Pvm ./teleport.qasm -Ancilla 1, 2 -Output 2 | New-FidelityPlan -Shots 200 -Seed 1).Settings.Where({ $_.Readout -eq 'X' })[0]
        $setting.ToQasm() | Should -Match '(?s)bit\[1\] final;.*if \(c\[0\]\).*h q\[2\];\s+final\[0\] = measure q\[2\];'
        $setting.ToQasm(2) | Should -Match 'measure q\[2\] -> final\[0\];'
    }

    It 'take the answers of a script device, in either bit order' {
        $target = New-Pvm -Stabilizer ZI -KeepsState
        $plain = New-ScriptDevice -Qubits 2 { Get-KeptAnswer $args[0] }
        $reversed = New-ScriptDevice -Qubits 2 -BitOrder Qubit0Last { Get-KeptAnswer $args[0] -Reversed }
        foreach ($device in $plain, $reversed) {
            $estimate = Invoke-FidelityEstimate $target $device -Precision 0.05 -Seed 1
            $estimate.RawFidelity | Should -BeGreaterThan 0.999999
            $estimate.OutcomeFidelity | Should -Be 1
        }

        $bare = New-ScriptDevice -Qubits 2 { @{ '0' = $args[0].Shots } }
        { Invoke-FidelityEstimate $target $bare } | Should -Throw -ErrorId 'InvalidCounts,*' -ExpectedMessage "*'1 01'*"
        $swapped = New-ScriptDevice -Qubits 2 { @{ '00 0' = $args[0].Shots } }
        { Invoke-FidelityEstimate $target $swapped } | Should -Throw -ErrorId 'QubitMismatch,*' -ExpectedMessage '*outcome first*'
    }

    It 'warn of answers with the final bits first' {
        # A perfect readout that then flips its qubit, answering as Qiskit would.
        Set-Content ./flip.qasm 'OPENQASM 3; include "stdgates.inc"; qubit q; bit c; c = measure q; x q;'
        $device = New-ScriptDevice -Qubits 1 { @{ ($args[0].Preparation -eq 'Z+' ? '1 0' : '0 1') = $args[0].Shots } }
        $estimate = Invoke-FidelityEstimate (Import-Pvm ./flip.qasm -KeepsState) $device -Seed 1 -WarningAction Ignore
        "$($estimate.Warnings)" | Should -BeLike '*would be 1.000 with each outcome and its final bits swapped*'

        $plan = Import-Pvm ./flip.qasm -KeepsState | New-FidelityPlan -Shots 400 -Seed 1
        $estimate = Invoke-FidelityPlan $plan $device | Measure-Fidelity $plan -WarningAction Ignore
        "$($estimate.Warnings)" | Should -BeLike '*would be 1.000 with each outcome and its final bits swapped*'
    }

    It 'warn of a round that resets its data qubits too, until its ancillas are named' {
        Set-Content ./round.stim 'R 0 1 2 3 4', 'CX 0 1 2 3', 'CX 2 1 4 3', 'MR 1 3'
        (Import-Pvm ./round.stim -WarningVariable warned 3>$null).Qubits | Should -Be 5
        "$warned" | Should -BeLike '*all 5 qubits are taken as inputs*-Ancilla*'
        (Import-Pvm ./round.stim -Ancilla 1, 3 -KeepsState -WarningVariable warned).Qubits | Should -Be 3
        $warned | Should -BeNullOrEmpty
    }

    It 'warn of <Fault>' -ForEach @(
        @{ Fault = 'ancillas that are reset only at the end'; Lines = 'CX 0 2 1 2', 'MR 2'; Warning = '*-Ancilla*' }
        @{ Fault = 'a whole memory experiment'; Lines = 'R 2', 'REPEAT 2 {', 'CX 0 2 1 2', 'MR 2', '}'; Warning = '*-RepeatBlock*' }
    ) {
        Set-Content ./unmeant.stim $Lines
        Import-Pvm ./unmeant.stim -KeepsState -WarningVariable warned 3>$null | Out-Null
        "$warned" | Should -BeLike $Warning
    }

    It 'warn of a plan whose outcome and final bits were read backwards' {
        $target = New-Pvm -Stabilizer ZZ -KeepsState
        $plan = $target | New-FidelityPlan -Shots 4000 -Seed 1
        $backwards = Invoke-FidelityPlan $plan ($target | New-SimulatedDevice) -Seed 1 | ForEach-Object {
            $bits = "$($_.Outcome)$($_.Final)"[2..0]
            [pscustomobject]@{ Preparation = $_.Preparation; Readout = $_.Readout; Outcome = "$($bits[0])"; Final = -join $bits[1, 2]; Shots = $_.Shots }
        }
        $estimate = $backwards | Measure-Fidelity $plan -WarningAction Ignore
        "$($estimate.Warnings)" | Should -BeLike '*read from their other end. Check -BitOrder*'
    }

    It 'resume from a checkpoint, and survive CLIXML' {
        $device = New-Pvm -Stabilizer ZZ -KeepsState | New-SimulatedDevice -GateError 0.03 -FinalReadoutError 0.02
        $run = @{ Precision = 0.03; Confidence = 0.9999; Seed = 1; FinalReadoutError = 0.02 }
        $whole = $device | Invoke-FidelityEstimate @run -Checkpoint ./whole.jsonl
        Assert-Covers $whole $device.ExactFidelity

        $lines = Get-Content ./whole.jsonl
        Set-Content ./half.jsonl $lines[0..($lines.Count / 2)]
        { $device | Invoke-FidelityEstimate -Precision 0.03 -Confidence 0.9999 -Checkpoint ./half.jsonl } | Should -Throw -ErrorId 'CheckpointMismatch,*'
        $device | Invoke-FidelityEstimate @run -Checkpoint ./half.jsonl | Get-Figures | Should -Be ($whole | Get-Figures)

        $whole | Export-Clixml ./estimate.xml
        $back = [QFidelity.Estimation.FidelityEstimate](Import-Clixml ./estimate.xml)
        $back | Get-Figures | Should -Be ($whole | Get-Figures)
        Get-View $back 'Shots' | Should -Match 'outcomes +0\.9'
        $back | Test-Fidelity -AtLeast 0.8 | Should -BeTrue
    }

    It 'go from a plan to counts to the worst check and data qubit' {
        $round = Import-Pvm ./memory.stim -RepeatBlock -KeepsState
        (Get-Content ./memory.stim) -replace '^REPEAT.*', "`$0`nX_ERROR(0.1) 0" | Set-Content ./bad.stim
        $device = $round | New-SimulatedDevice -Circuit ./bad.stim
        $plan = $round | New-FidelityPlan -Shots 3000 -Confidence 0.9999 -Seed 1
        $estimate = Invoke-FidelityPlan $plan $device -Seed 1 | Measure-Fidelity $plan
        Assert-Covers $estimate $device.ExactFidelity

        $check, $qubit = $estimate | Get-CheckError -Top 1
        $check.Pauli | Should -Be 'Z0 Z3'
        $qubit.Qubit | Should -Be 0
        Get-View $check, $qubit 'Pauli' | Should -Match 'DataQubit'

        $estimate | Export-Clixml ./round.xml
        (Import-Clixml ./round.xml | Get-CheckError -Top 1).ErrorRate | Should -Be $check.ErrorRate, $qubit.ErrorRate
        $estimate | Export-FidelityReport ./round.html
        Get-Content ./round.html -Raw | Should -Match '(?s)Their fidelity alone.*Worst checks.*Data qubit 0'
    }
}

Describe 'Independent figures for targets that keep the state' -Tag OneHost {
    It 'are each ExactFidelity, and estimates cover them' {
        $folder = Get-SharedPath reference/analysers
        foreach ($case in (Get-Content "$folder/values.json" -Raw | ConvertFrom-Json -AsHashtable).keepsState) {
            $noise = $case.noise
            if ($case.device) { $noise.Circuit = "$folder/$($case.device)" }
            $device = Import-Pvm "$folder/$($case.circuit)" -Ancilla $case.ancilla -Output $case.output | New-SimulatedDevice @noise
            [Math]::Abs($device.ExactFidelity - $case.fidelity) | Should -BeLessThan 1e-9
            Assert-Covers ($device | Invoke-FidelityEstimate -Precision 0.005 -Confidence 0.9999 -Seed 1) $case.fidelity
        }
    }

    It 'are covered for surface-code rounds, in about the same shots' {
        $folder = Get-SharedPath reference/analysers
        $shots = foreach ($case in Get-Content "$folder/surface.json" -Raw | ConvertFrom-Json) {
            $file = "$folder/$($case.file)"
            $estimate = Import-Pvm $file -RepeatBlock -KeepsState | New-SimulatedDevice -Circuit $file | Invoke-FidelityEstimate -Confidence 0.999 -Seed 1
            Assert-Covers $estimate $case.fidelity
            Assert-Covers @{ Lower = $estimate.OutcomeLower; Upper = $estimate.OutcomeUpper } $case.outcomeFidelity
            $estimate.Shots
        }
        $shots[1] / $shots[0] | Should -BeLessThan 1.5
    }

    It 'are those of linear inversion for the real counts <Name>' -ForEach @(
        @{ Name = 'nmn-ibm'; Fidelity = 0.980656; Outcomes = 0.990000 }
        @{ Name = 'nmn-uq'; Fidelity = 0.740189; Outcomes = 0.859447 }
    ) {
        $counts = Import-MeasurementCount (Get-SharedPath "data/hardware/$Name.csv")
        $estimate = $counts | Measure-Fidelity -Pvm (New-Pvm Computational 1 -KeepsState) -WarningAction Ignore
        [Math]::Abs($estimate.RawFidelity - $Fidelity) | Should -BeLessThan 1e-6
        [Math]::Abs($estimate.OutcomeFidelity - $Outcomes) | Should -BeLessThan 1e-6
    }

    It 'are covered for a table of a check that kicks its data' {
        $counts = Import-MeasurementCount (Get-SharedPath reference/analysers/zz-check-counts.csv)
        Assert-Covers ($counts | Measure-Fidelity -Pvm (New-Pvm -Stabilizer ZZ -KeepsState)) 0.858383295004
    }
}

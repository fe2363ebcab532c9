BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    $bell = New-Pvm Bell
    Push-Location $TestDrive
    & "$PSScriptRoot/Samples/Calibration.ps1"
}

AfterAll { Pop-Location }

Describe 'New-SimulatedDevice' {
    It 'gives Bell the fidelity <Expected> under <Name> <Value>' -ForEach @(
        @{ Name = 'PreparationError'; Value = 0.1, 0.2; Expected = 1 }
        @{ Name = 'Misalignment'; Value = 'pi/4'; Expected = 0.75 }
        @{ Name = 'AmplitudeDamping'; Value = 0.1; Expected = 0.9025 }
        @{ Name = 'Dephasing'; Value = 0.1; Expected = 0.82 }
        @{ Name = 'Depolarizing'; Value = 0.1; Expected = 0.925 }
        @{ Name = 'GateError'; Value = 0.2; Expected = 0.85 }
        @{ Name = 'SingleQubitGateError'; Value = 0.1; Expected = 0.95 }
        @{ Name = 'ReadoutError'; Value = 0.01, 0.03; Expected = 0.9604 }
        @{ Name = 'ReadoutErrorPerBit'; Value = 0.01, ('0.02', 0.04); Expected = 0.9603 }
        @{ Name = 'CorrelatedReadoutError'; Value = 0.1; Expected = 0.9 }
        @{ Name = 'StrayZZ'; Value = 'pi/4'; Expected = 0.8535533906 }
    ) {
        $noise = @{ $Name = $Value }
        $device = $bell | New-SimulatedDevice @noise
        [math]::Round($device.ExactFidelity, 10) | Should -Be $Expected
        $device.Noise | Should -BeLike "$Name 0.*"
    }

    It 'makes one device for each target, with flat properties' {
        $rows = $bell, (New-Pvm Ghz -Qubits 30) | New-SimulatedDevice -GateError 0.2 | ConvertTo-Csv | ConvertFrom-Csv
        $rows.Target | Should -Be 'Bell', 'Ghz(30)'
        $rows[1].PSObject.Properties.Name | Should -Be 'Target', 'Noise', 'ExactFidelity', 'ExactSuccessProbability', 'Qubits', 'Label'
        $rows[1].ExactFidelity | Should -BeNullOrEmpty
    }

    It 'reads and writes numbers alike in every culture' {
        Use-Culture de-DE { (New-SimulatedDevice $bell -ReadoutError '0.01', '0.03').Noise } | Should -BeExactly 'ReadoutError 0.01, 0.03'
    }

    It 'shows its target, noise and fidelity within 80 columns' {
        $text = New-SimulatedDevice $bell -Depolarizing 0.1 | Out-String -Width 80
        $text | Should -Match 'Bell +2 +0[.,]925000 +Depolarizing 0\.1'
        New-Pvm Ghz -Qubits 30 | New-SimulatedDevice -GateError 0.1 | Out-String -Width 80 | Should -Match 'unknown'
    }

    It 'takes effects as matrices' {
        $device = New-Pvm -Stabilizer Z | New-SimulatedDevice -Povm ((0.9, 0), (0, 0.2)), ((0.1, 0), (0, 0.8))
        [math]::Round($device.ExactFidelity, 10) | Should -Be 0.85
    }

    It 'runs a circuit from a file, which it does not need again' {
        Set-Content kicked.qasm 'OPENQASM 3; qubit[2] q; bit[2] c; rz(0.3) q[0]; cx q[0], q[1]; h q[0]; c = measure q;'
        $bell | New-SimulatedDevice -Circuit ./kicked.qasm | Export-Clixml kicked.xml
        { New-Pvm Ghz -Qubits 3 | New-SimulatedDevice -Circuit ./kicked.qasm -ErrorAction Stop } | Should -Throw -ErrorId 'QubitMismatch,*'
        Remove-Item kicked.qasm
        $estimate = Import-Clixml kicked.xml | Invoke-FidelityEstimate -Seed 1 -Confidence 0.9999
        $estimate.Device | Should -BeLike '*Circuit kicked.qasm*'
        $estimate.Lower | Should -BeLessThan 0.97767
        $estimate.Upper | Should -BeGreaterThan 0.97767
    }

    It 'obeys the noise of a Stim file, and knows one circuit from another in a checkpoint' {
        Set-Content noisy.stim 'CX 0 1', 'H 0', 'X_ERROR(0.1) 0', 'M(0.2) 0 1'
        $device = $bell | New-SimulatedDevice -Circuit ./noisy.stim
        [math]::Round($device.ExactFidelity, 10) | Should -Be 0.592
        $null = $device | Invoke-FidelityEstimate -Precision 0.1 -Checkpoint ./noisy.jsonl

        Set-Content noisy.stim 'CX 0 1', 'H 0', 'X_ERROR(0.1) 1', 'M(0.2) 0 1'
        $other = $bell | New-SimulatedDevice -Circuit ./noisy.stim
        { $other | Invoke-FidelityEstimate -Precision 0.1 -Checkpoint ./noisy.jsonl -ErrorAction Stop } | Should -Throw -ErrorId 'CheckpointMismatch,*'
    }

    It 'gives a photonic Bell analyser its fidelity and its success probability' {
        $device = New-Pvm Bell -Announces Psi+, Psi- | New-SimulatedDevice -Visibility 0.9 -Loss 0.2
        [math]::Round($device.ExactFidelity, 10) | Should -Be 0.95
        [math]::Round($device.ExactSuccessProbability, 10) | Should -Be 0.32
    }

    It 'takes a calibration from the current location' {
        # The pair is depolarized with chance 0.02. If it is not, bit 0 passes its gate and readout, and bit 1 its readout.
        $expected = 0.98 * (0.998 * 0.98 + 0.002 / 2) * 0.98 + 0.02 / 4
        $device = $bell | New-SimulatedDevice -Calibration ./properties.json -PhysicalQubit 2, 1
        [math]::Abs($device.ExactFidelity - $expected) | Should -BeLessThan 1e-12
    }

    It 'crosses a job, and needs no calibration file on the other side' {
        Copy-Item properties.json gone.json
        $device = $bell | New-SimulatedDevice -Calibration gone.json -Dephasing 0.05
        Remove-Item gone.json
        $fidelity, $back = Start-Job {
            $early = $using:device
            Import-Module $using:ModulePath
            $rebuilt = [QFidelity.Devices.Device] $early
            $rebuilt.ExactFidelity
            $rebuilt
        } | Receive-Job -Wait -AutoRemoveJob -ErrorAction Stop
        $fidelity | Should -Be $device.ExactFidelity
        $back | Should -BeOfType ([QFidelity.Devices.SimulatedDevice])
        $back.Noise | Should -BeExactly 'Dephasing 0.05; Calibration gone.json on qubits 0, 1'
    }

    It 'refuses <Call> as <Id>' -ForEach @(
        @{ Id = 'InvalidArgument'; Says = '-Dephasing is 1.5'; Call = { $bell | New-SimulatedDevice -Dephasing 1.5 } }
        @{ Id = 'InvalidArgument'; Says = 'couple qubits 0 and 2'; Call = { $bell | New-SimulatedDevice -Calibration properties.json -PhysicalQubit 0, 2 } }
        @{ Id = 'InvalidFile'; Says = 'absent.json'; Call = { $bell | New-SimulatedDevice -Calibration absent.json } }
        @{ Id = 'QubitMismatch'; Says = '3 values'; Call = { $bell | New-SimulatedDevice -PreparationError 0, 0, 0 } }
        @{ Id = 'UnsupportedNoise'; Says = '-GateError'; Call = { New-Pvm Sic | New-SimulatedDevice -GateError 0.1 } }
        @{ Id = 'UnsupportedNoise'; Says = '-Misalignment'; Call = { New-Pvm Ghz -Qubits 100 | New-SimulatedDevice -Misalignment 0.1 } }
    ) {
        $Call | Should -Throw "*$Says*" -ErrorId "$Id,*"
    }
}

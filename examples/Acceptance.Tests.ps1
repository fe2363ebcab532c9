#Requires -Modules QFidelity
# An acceptance suite to copy: Invoke-Pester ./Acceptance.Tests.ps1
# It runs as it is on a simulated bench. For yours, change Get-Bench and the table of measurements.

BeforeAll {
    function Get-Bench([QFidelity.Targets.Pvm] $Target) {
        New-SimulatedDevice $Target -GateError 0.01 -ReadoutError 0.005

        # A real bench sets up each preparation, and returns its raw counts:
        #
        # New-ScriptDevice -Qubits $Target.Qubits {
        #     param($Setting)
        #     Set-MySource $Setting.Preparation
        #     Read-MyDetectors -Shots $Setting.Shots      # @{ '00' = 48; '10' = 52 }
        # }
    }
}

Describe 'The analyser' {
    # Each check stops as soon as it is decided. -MaxShots ends one whose device is too near its threshold to tell.
    It 'performs <Name> with a fidelity of at least <AtLeast>' -ForEach @(
        @{ Name = 'a plain readout'; Target = New-Pvm Computational -Qubits 2; AtLeast = 0.95 }
        @{ Name = 'a Bell measurement'; Target = New-Pvm Bell; AtLeast = 0.9 }
        @{ Name = 'an elegant joint measurement'; Target = New-Pvm Ejm -Theta pi/3; AtLeast = 0.85 }
    ) {
        Assert-Fidelity -Pvm $Target -Device (Get-Bench $Target) -AtLeast $AtLeast -Confidence 0.99 -MaxShots 50000
    }

    It 'does better than any measurement without entanglement' {
        $bell = New-Pvm Bell
        Assert-Fidelity -Pvm $bell -Device (Get-Bench $bell) -AtLeast $bell.SeparableBound -Confidence 0.9999 -MaxShots 50000
    }
}

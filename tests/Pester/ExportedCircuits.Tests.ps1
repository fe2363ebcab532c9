BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    Set-Content TestDrive:/own.qasm @'
OPENQASM 2.0;
include "qelib1.inc";
gate twist(t) a, b { cx a, b; ry(t) a; s b; }
qreg q[5];
creg c[2];
twist(0.9) q[3], q[1];
sx q[1];
measure q[3] -> c[0];
measure q[1] -> c[1];
'@
    Set-Content TestDrive:/parity.qasm 'qreg q[3]; creg c[1]; h q[1]; cx q[1], q[0]; cy q[1], q[2]; h q[1]; measure q[1] -> c[0];'
}

Describe 'An exported plan, run on qsharp-lang,' {
    It 'finds a perfect device for <Name>, in both OpenQASM versions' -ForEach @(
        @{ Name = 'Bell'; Make = { New-Pvm Bell }; Protocol = 'Optimized'; IsCertain = $true }
        @{ Name = 'an EJM'; Make = { New-Pvm Ejm -Theta 0.6 }; Protocol = 'Optimized'; IsCertain = $false }
        @{ Name = 'an imported circuit'; Make = { Import-Pvm TestDrive:/own.qasm }; Protocol = 'Optimized'; IsCertain = $false }
        @{ Name = "an EJM's own states"; Make = { New-Pvm Ejm -Theta 0.6 }; Protocol = 'Global'; IsCertain = $true }
        @{ Name = "an imported circuit's own states"; Make = { Import-Pvm TestDrive:/own.qasm }; Protocol = 'Global'; IsCertain = $true }
        @{ Name = 'a parity check through an ancilla'; Make = { Import-Pvm TestDrive:/parity.qasm -Ancilla 1 }; Protocol = 'Optimized'; IsCertain = $true }
    ) {
        if (-not (Get-Command node -ErrorAction Ignore) -or -not (Test-Path -LiteralPath "$PSScriptRoot/qsharp/node_modules/qsharp-lang")) {
            Set-ItResult -Skipped -Because 'qsharp-lang needs Node.js and npm, which are not installed'
        }

        $plan = & $Make | New-FidelityPlan -Protocol $Protocol -Shots ($IsCertain ? 600 : 8000) -Seed 1
        $folders = foreach ($version in 2, 3) {
            ($folder = "$TestDrive/$(New-Guid)")
            $plan | Export-FidelityPlan $folder -QasmVersion $version
        }
        Invoke-Native node (@("$PSScriptRoot/qsharp/run.js") + $folders)

        # That simulator takes no seed, so where a perfect device's scores vary, the interval is one that fails once in a million.
        foreach ($folder in $folders) {
            $stored = Import-FidelityPlan $folder
            $estimate = Import-MeasurementCount "$folder/result.json" -Plan $stored -BitOrder Qubit0First | Measure-Fidelity -Plan $stored -Confidence 0.999999 -WarningAction Stop
            $estimate.Shots | Should -Be $plan.Shots
            $estimate.Upper | Should -Be 1
            $estimate.Lower | Should -BeGreaterThan 0.8
            if ($IsCertain) { [Math]::Round($estimate.RawFidelity, 9) | Should -Be 1 }
        }
    }
}

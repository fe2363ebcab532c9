BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    $bell = New-Pvm Bell
    $device = $bell | New-SimulatedDevice -Misalignment 0.3
}

Describe 'Get-ErrorBudget' {
    It 'splits the infidelity of a complete run into rows that add up to it' {
        $estimate = $device | Invoke-FidelityEstimate -Complete -Precision 0.003 -Seed 1
        $budget = $estimate | Get-ErrorBudget
        $budget.Cause | Should -Be Rotation, Rotation, Interaction, Incoherent
        [math]::Abs(($budget | Measure-Object Infidelity -Sum).Sum - (1 - $estimate.Fidelity)) | Should -BeLessThan 1e-9
        [math]::Abs($budget[-1].Infidelity) | Should -BeLessThan (4 * $budget[-1].StandardError)
        $budget | Out-String | Should -BeLike '*Rotate qubit*'
    }

    It 'gives gates that win back what it promised when the simulator runs them' {
        function Get-Analyser([string] $Before) {
            $fault = 'rz(0.3) q[0]; cx q[0], q[1]; rx(0.2) q[0]; h q[0]; ry(0.3) q[1];'
            "OPENQASM 3; include `"stdgates.inc`"; qubit[2] q; bit[2] c; $Before $fault c = measure q;" | Set-Content TestDrive:/device.qasm
            $bell | New-SimulatedDevice -Circuit TestDrive:/device.qasm
        }

        $faulty = Get-Analyser
        $coherent = $faulty | Invoke-FidelityEstimate -Complete -Shots 2000000 -Seed 1 | Get-ErrorBudget | Where-Object Qasm
        $coherent.Cause | Should -Contain Interaction
        $won = (Get-Analyser "$($coherent.Qasm)").ExactFidelity - $faulty.ExactFidelity
        [math]::Abs($won - ($coherent | Measure-Object Infidelity -Sum).Sum) | Should -BeLessThan 0.002
    }

    It 'takes a complete plan through its folder' {
        $bell | New-FidelityPlan -Complete -Shots 3600 -Seed 1 | Export-FidelityPlan TestDrive:/plan | Out-Null
        $plan = Import-FidelityPlan TestDrive:/plan
        $plan.Complete | Should -BeTrue
        $plan.Settings.Preparation | Sort-Object -Unique | Should -HaveCount 36
        Invoke-FidelityPlan $plan $device -Seed 1 | Measure-Fidelity -Plan $plan | Get-ErrorBudget | Should -HaveCount 4
    }

    It 'resumes a complete run only as a complete run' {
        $pairs = $bell, $bell | Join-Pvm | New-SimulatedDevice -Depolarizing 0.1
        $run = @{ Precision = 0.1; Checkpoint = 'TestDrive:/run.jsonl'; WarningAction = 'SilentlyContinue' }
        $first = $pairs | Invoke-FidelityEstimate -Complete @run
        "$($pairs | Invoke-FidelityEstimate -Complete @run)" | Should -Be "$first"
        { $pairs | Invoke-FidelityEstimate @run } | Should -Throw '*-Complete switched on*' -ErrorId 'CheckpointMismatch,*'
    }

    It 'names -Complete for counts that are not' {
        { $device | Invoke-FidelityEstimate -Precision 0.1 | Get-ErrorBudget } | Should -Throw '*-Complete*' -ErrorId 'IncompleteCounts,*'
    }

    It 'refuses -Complete beside another protocol, and for a large block' {
        { $bell | New-FidelityPlan -Complete -Protocol Direct } | Should -Throw '*Direct fixes its own*'
        { New-Pvm Ghz -Qubits 4 | New-FidelityPlan -Complete } | Should -Throw -ErrorId 'LimitExceeded,*'
    }

    It 'has a panel in the report of complete counts only' {
        $device | Invoke-FidelityEstimate -Complete -Seed 1 | Export-FidelityReport TestDrive:/complete.html | Out-Null
        $device | Invoke-FidelityEstimate -Seed 1 | Export-FidelityReport TestDrive:/plain.html | Out-Null
        Get-Content TestDrive:/complete.html -Raw | Should -BeLike '*Error budget*Rotate qubit*-Complete*'
        Get-Content TestDrive:/plain.html -Raw | Should -Not -BeLike '*Error budget*'
    }
}

Describe 'Get-ConfusionMatrix -Physical' {
    It 'has no negative chance, where the default warns of noise' {
        $estimate = $bell | New-SimulatedDevice | Invoke-FidelityEstimate -Seed 1
        $null = $estimate | Get-ConfusionMatrix -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike '*mostly noise*more shots*-Complete*-Physical*'
        $estimate | Get-ConfusionMatrix -Physical -WarningAction Stop | Where-Object Probability -LT 0 | Should -BeNullOrEmpty
    }
}

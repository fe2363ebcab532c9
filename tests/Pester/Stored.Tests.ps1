# tests/Stored holds files as a release wrote them. Every later release must read them alike.
BeforeDiscovery {
    function Get-Sample([string] $Pattern) {
        (Get-ChildItem -LiteralPath "$PSScriptRoot/../Stored" -Filter $Pattern).Name -replace '(?<=\.v\d+)\..*'
    }

    $plans = Get-Sample 'plan-*.json'
    $correctedPlans = Get-Sample 'plan-*.corrected.csv'
    $checkpoints = Get-Sample 'checkpoint-*.jsonl'
}

BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    . "$PSScriptRoot/Support/StoredRuns.ps1"
    $stored = "$RepositoryRoot/tests/Stored"

    function Assert-AsStored([object] $Estimate, [string] $Name, [string] $Kind = 'expected') {
        $expected = Import-Csv -LiteralPath "$stored/$Name.$Kind.csv"
        foreach ($figure in 'RawFidelity', 'Lower', 'Upper', 'Shots') {
            [Math]::Abs($Estimate.$figure - [double]$expected.$figure) | Should -BeLessThan 1e-7 -Because "$figure was $($expected.$figure)"
        }
    }

    function Measure-StoredPlan([string] $Name, [hashtable] $Options = @{}) {
        $plan = Import-FidelityPlan -LiteralPath "$stored/$Name.json"
        Import-MeasurementCount -LiteralPath "$stored/$Name.counts.csv" | Measure-Fidelity $plan @Options 3>$null
    }
}

Describe 'A stored file' {
    It 'scores its counts as it did, for <_>' -ForEach $plans {
        Assert-AsStored (Measure-StoredPlan $_) $_
    }

    It 'corrects its counts as it did, for <_>' -ForEach $correctedPlans {
        Assert-AsStored (Measure-StoredPlan $_ @{ PreparationError = 0.01; Confidence = 0.9 }) $_ corrected
    }

    It 'resumes, for a half-finished checkpoint' {
        Copy-Item -LiteralPath "$stored/checkpoint.v1.jsonl" TestDrive:/run.jsonl
        $next, $asked = (Get-Content TestDrive:/run.jsonl).Count, [Collections.Generic.List[int]]::new()
        $bench = New-ScriptDevice -Qubits 2 { $asked.Add($args[0].Id); Get-BellAnswer $args[0] 0.1 }
        Assert-AsStored (Invoke-FidelityEstimate (New-Pvm Bell) $bench -Precision 0.03 -Checkpoint TestDrive:/run.jsonl) estimate.v1
        $asked[0] | Should -Be $next
    }

    It 'repeats no recorded shot, for <_>' -ForEach $checkpoints {
        $file = "$TestDrive/$_.jsonl"
        Copy-Item -LiteralPath "$stored/$_.jsonl" $file
        $recorded, $asked = @(Get-Content $file | ConvertFrom-Json | Where-Object id), [Collections.Generic.List[object]]::new()
        $bench = New-ScriptDevice -Qubits ($_ -like '*-mub.*' ? 3 : 2) { $asked.Add($args[0]); Get-StoredAnswer $args[0] }

        $result = & (Get-StoredRun ($_ -replace '^checkpoint-|\.v\d+$')) $bench $file 3>$null

        $asked[0].Id | Should -Be ($recorded.Count + 1)
        if ($_ -like 'checkpoint-test.*') { return $result | Should -BeTrue }
        $result.Shots | Should -Be ($recorded + $asked | Measure-Object Shots -Sum).Sum

        # Since version 2, the batches that are still to come may be chosen in a better way.
        if ($_ -like '*.v1') { Assert-AsStored $result $_ } else { Assert-Covers $result 0.925 }
    }

    It 'resumes a plan of version 1 that a script makes anew from its seed' {
        Copy-Item -LiteralPath "$stored/remade-plan-checkpoint.v1.jsonl" TestDrive:/remade.jsonl
        $plan, $asked = (New-Pvm Bell | New-FidelityPlan -Shots 12000 -Seed 1), [Collections.Generic.List[int]]::new()
        $bench = New-ScriptDevice -Qubits 2 { $asked.Add($args[0].Id); Get-BellAnswer $args[0] 0.1 }

        $estimate = Invoke-FidelityPlan $plan $bench -Checkpoint TestDrive:/remade.jsonl 3>$null | Measure-Fidelity $plan

        $asked | Should -Be (7..12)
        $estimate.Shots | Should -Be 12000
        Assert-Covers $estimate 0.925
    }

    It 'is a target, a device and an estimate that lose shots, from version 2' {
        (Import-Pvm -LiteralPath "$stored/target-announces.v2.json").Announces | Should -Be '01', '11'

        $device = Import-Clixml -LiteralPath "$stored/device-lossy.v2.xml"
        $device.Label, [Math]::Round($device.ExactFidelity, 9), [Math]::Round($device.ExactSuccessProbability, 9) | Should -Be 'bench', 0.95, 0.32

        $estimate = Import-Clixml -LiteralPath "$stored/estimate-lossy.v2.xml"
        Assert-AsStored $estimate estimate-lossy.v2
        $estimate.Label, $estimate.Simulated, ($null -ne $estimate.SuccessLower) | Should -Be 'night', $true, $true
    }

    It 'is an estimate again, from Export-Clixml' {
        $estimate = Import-Clixml -LiteralPath "$stored/estimate.v1.xml"
        $estimate | Should -BeOfType ([QFidelity.Estimation.FidelityEstimate])
        Assert-AsStored $estimate estimate.v1
    }
}

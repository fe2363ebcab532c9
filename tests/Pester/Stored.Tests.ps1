# tests/Stored holds files as a release wrote them. Every later release must read them alike.
BeforeDiscovery {
    function Get-Sample([string] $Pattern) {
        (Get-ChildItem -LiteralPath "$PSScriptRoot/../Stored" -Filter $Pattern).Name -replace '\.v1\..*'
    }

    $plans = Get-Sample 'plan-*.v1.json'
    $correctedPlans = Get-Sample 'plan-*.v1.corrected.csv'
    $checkpoints = Get-Sample 'checkpoint-*.v1.jsonl'
}

BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    . "$PSScriptRoot/Support/StoredRuns.ps1"
    $stored = "$RepositoryRoot/tests/Stored"

    function Assert-AsStored([object] $Estimate, [string] $Name, [string] $Kind = 'expected') {
        $expected = Import-Csv -LiteralPath "$stored/$Name.v1.$Kind.csv"
        foreach ($figure in 'RawFidelity', 'Lower', 'Upper', 'Shots') {
            [Math]::Abs($Estimate.$figure - [double]$expected.$figure) | Should -BeLessThan 1e-7 -Because "$figure was $($expected.$figure)"
        }
    }

    function Measure-StoredPlan([string] $Name, [hashtable] $Options = @{}) {
        $plan = Import-FidelityPlan -LiteralPath "$stored/$Name.v1.json"
        Import-MeasurementCount -LiteralPath "$stored/$Name.v1.counts.csv" | Measure-Fidelity $plan @Options 3>$null
    }
}

Describe 'A file of version 1' {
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
        Assert-AsStored (Invoke-FidelityEstimate (New-Pvm Bell) $bench -Precision 0.03 -Checkpoint TestDrive:/run.jsonl) estimate
        $asked[0] | Should -Be $next
    }

    It 'repeats no recorded shot and ends as it did, for <_>' -ForEach $checkpoints {
        $file = "$TestDrive/$_.jsonl"
        Copy-Item -LiteralPath "$stored/$_.v1.jsonl" $file
        $next, $asked = (Get-Content $file).Count, [Collections.Generic.List[int]]::new()
        $bench = New-ScriptDevice -Qubits ($_ -like '*-mub' ? 3 : 2) { $asked.Add($args[0].Id); Get-StoredAnswer $args[0] }

        $result = & (Get-StoredRun ($_ -replace '^checkpoint-')) $bench $file 3>$null

        ($asked | Measure-Object -Minimum).Minimum | Should -Be $next
        if ($_ -eq 'checkpoint-test') { $result | Should -BeTrue } else { Assert-AsStored $result $_ }
    }

    It 'is an estimate again, from Export-Clixml' {
        $estimate = Import-Clixml -LiteralPath "$stored/estimate.v1.xml"
        $estimate | Should -BeOfType ([QFidelity.Estimation.FidelityEstimate])
        Assert-AsStored $estimate estimate
    }
}

# tests/Stored holds files as the first release wrote them. Every later release must read them alike.
BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $stored = "$RepositoryRoot/tests/Stored"

    function Assert-AsStored([object] $Estimate, [string] $Name) {
        $expected = Import-Csv -LiteralPath "$stored/$Name.v1.expected.csv"
        foreach ($figure in 'RawFidelity', 'Lower', 'Upper', 'Shots') {
            [Math]::Abs($Estimate.$figure - [double]$expected.$figure) | Should -BeLessThan 1e-7 -Because "$figure was $($expected.$figure)"
        }
    }
}

Describe 'A file of version 1' {
    It 'scores its counts as it did, for a plan of <_>' -ForEach 'table', 'draws', 'terms', 'thin' {
        $plan = Import-FidelityPlan -LiteralPath "$stored/plan-$_.v1.json"
        Assert-AsStored (Import-MeasurementCount -LiteralPath "$stored/plan-$_.v1.counts.csv" | Measure-Fidelity $plan) "plan-$_"
    }

    It 'resumes, for a half-finished checkpoint' {
        Copy-Item -LiteralPath "$stored/checkpoint.v1.jsonl" TestDrive:/run.jsonl
        $next, $asked = (Get-Content TestDrive:/run.jsonl).Count, [Collections.Generic.List[int]]::new()
        $bench = New-ScriptDevice -Qubits 2 { $asked.Add($args[0].Id); Get-BellAnswer $args[0] 0.1 }
        Assert-AsStored (Invoke-FidelityEstimate (New-Pvm Bell) $bench -Precision 0.03 -Checkpoint TestDrive:/run.jsonl) estimate
        $asked[0] | Should -Be $next
    }

    It 'is an estimate again, from Export-Clixml' {
        $estimate = Import-Clixml -LiteralPath "$stored/estimate.v1.xml"
        $estimate | Should -BeOfType ([QFidelity.Estimation.FidelityEstimate])
        Assert-AsStored $estimate estimate
    }
}

BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe 'Get-ConfusionMatrix' {
    It 'gives flat rows that show a lopsided readout' {
        $rows = New-Pvm Bell | New-SimulatedDevice -ReadoutError 0, 0.1 | Invoke-FidelityEstimate -Seed 1 | Get-ConfusionMatrix
        $rows.Count | Should -Be 16
        foreach ($row in $rows | ConvertTo-Csv | ConvertFrom-Csv | Where-Object Expected -EQ '11') {
            $exact = @{ '00' = 0.01; '01' = 0.09; '10' = 0.09; '11' = 0.81 }[$row.Outcome]
            [math]::Abs($row.Probability - $exact) | Should -BeLessThan (4 * $row.StandardError)
        }
        $rows | Out-String -Width 80 | Should -Match '(?m)^11 +10 +0[.,]\d{4} +0[.,]\d+ all'
    }

    It 'has a diagonal whose mean is the fidelity of real hardware' {
        $target = Import-Pvm (Get-SharedPath data/hardware/cczs-0-xxx.qasm)
        $rows = Import-MeasurementCount (Get-SharedPath data/hardware/cczs-0-xxx.csv) | Measure-Fidelity -Pvm $target | Get-ConfusionMatrix
        [math]::Round(($rows.Where({ $_.Expected -eq $_.Outcome }) | Measure-Object Probability -Average).Average, 6) | Should -Be 0.878834
    }

    It 'gives a large target bit by bit, and names the bit that was never tested' {
        $rows = New-Pvm Ghz -Qubits 100 | New-SimulatedDevice -ReadoutError 0.001 | Invoke-FidelityEstimate -Precision 0.05 -Seed 1 |
            Get-ConfusionMatrix -WarningVariable notes -WarningAction SilentlyContinue
        $rows.Count | Should -Be 200
        $rows.Where({ $null -eq $_.Probability }).Bits | Should -Be '0', '0'
        "$notes" | Should -BeLike '*too large*bit 0:*'
    }
}

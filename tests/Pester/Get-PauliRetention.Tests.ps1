BeforeAll { . "$PSScriptRoot/Support/Support.ps1" }

Describe 'Get-PauliRetention' {
    It 'shows that a long string is cut short, and leaves an unknown error blank' {
        New-Pvm Ghz 30 | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.1 -Seed 1 | Get-PauliRetention -WarningAction Ignore |
            Out-String -Width 80 | Should -Match '(?m)^ +X0 X1 X2 X3 X4 X5 X6 X7 and 22 more'
    }

    It 'shows phase noise as low XX and YY beside a full ZZ' {
        $xx, $yy, $zz = New-Pvm Bell | New-SimulatedDevice -Dephasing 0.05 | Invoke-FidelityEstimate -Seed 1 | Get-PauliRetention
        $xx.Pauli, $yy.Pauli, $zz.Pauli | Should -Be XX, YY, ZZ
        $xx, $yy | ForEach-Object { [math]::Abs($_.Retention - 0.81) | Should -BeLessThan (4 * $_.StandardError) }
        [math]::Round($zz.Retention, 9) | Should -Be 1
    }

    It 'lists the strings in the order of their weights, up to -Top' {
        $target = New-Pvm Ejm -Theta pi/3
        $estimate = $target | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.05 -Seed 1
        (Get-PauliRetention $estimate -Top 5).Pauli | Should -Be (Get-PauliWeights $target).Where({ $_.Pauli -ne 'II' }, 'First', 5).Pauli
        { Get-PauliRetention $estimate -Top -1 } | Should -Throw -ErrorId 'InvalidArgument,*'
    }

    It 'shows a wide string by its letters and their qubits' {
        $shown = New-Pvm Ghz -Qubits 100 | New-SimulatedDevice | Invoke-FidelityEstimate -Precision 0.1 -Seed 1 |
            Get-PauliRetention -Top 2 -WarningAction SilentlyContinue | Out-String -Width 80
        $shown | Should -Match '(?m)^ +1[.,]0000 +\S+ Z0 Z1\s*$'
    }

    It 'says what the Global protocol cannot give' {
        $rows = New-Pvm Ejm | New-SimulatedDevice | Invoke-FidelityEstimate -Protocol Global -Seed 1 | Get-PauliRetention -WarningVariable notes -WarningAction SilentlyContinue
        $rows.Where({ $null -eq $_.Retention }).Count | Should -Be 12
        "$notes" | Should -BeLike '*own states*'
    }
}

BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"
    . "$PSScriptRoot/Support/Bench.ps1"
    $bell = New-Pvm Bell
    $good, $poor = 0.01, 0.5 | ForEach-Object { $bell | New-SimulatedDevice -Depolarizing $_ }
    $estimate = $good | Invoke-FidelityEstimate -Precision 0.05 -Seed 1
}

Describe 'Test-Fidelity' {
    It 'is true only if the lower end reaches the threshold' {
        $estimate | Test-Fidelity -AtLeast $estimate.Lower | Should -BeExactly $true
        $estimate | Test-Fidelity ([Math]::BitIncrement($estimate.Lower)) | Should -BeExactly $false
        Use-Culture de-DE { Test-Fidelity '0.5' -Estimate $estimate } | Should -BeTrue
    }

    It 'judges each piped device, target or estimate' {
        $good, $poor, $estimate | Test-Fidelity 0.8 | Should -Be $true, $false, $true
        $good, $poor | Test-Fidelity 0.8 -Pvm $bell -Seed 1 | Should -Be $true, $false
        $bell, (New-Pvm Computational -Qubits 2) | Test-Fidelity 0.8 -Device $good -Seed 1 | Should -Be $true, $false
    }

    It 'is false when -MaxShots leaves it undecided, and says why' {
        $said = $good | Test-Fidelity 0.98 -MaxShots 20 -Verbose 3>&1 4>&1
        $said[-1] | Should -BeExactly $false
        "$said" | Should -BeLike '*-MaxShots 20*inconclusive*'
    }

    It 'refuses a threshold in percent' {
        { $estimate | Test-Fidelity 95 } | Should -Throw '*0.95 for 95%*' -ErrorId 'InvalidArgument,*'
    }
}
